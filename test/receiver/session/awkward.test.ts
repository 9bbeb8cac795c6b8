import { describe, expect, it } from 'vitest';
import type { LineFault } from '../../../bench/line/line-fault.js';
import { sentence } from '../../support/bytes.js';
import { boat, SERIAL_NUMBER, stateWith } from './boat.js';
import { scripted, settled, USUAL_NEEDS } from './harness.js';
import { OBEYS } from './stand-in.js';

const BIAS = '$JATT,HBIAS,90';
const ATHWARTSHIPS = { mountingErrorDeg: -90, outputs: { GPHDT: 10, GPGGA: 1 } };
const BIASED = { receiver: ATHWARTSHIPS, state: stateWith(BIAS) };
const NEVER_WRONG = /^(none,)?true$/;

const lose = (at: number): LineFault => ({ kind: 'lose', at });

describe('the same damage twice', () => {
  it('does not make another unit of a serial number', () => {
    const { strike, story } = boat(BIASED);
    const struck = strike(/^\$>JI/, lose('$>JI,2026'.length), 2);
    expect([story(10_000), struck.count]).toEqual([expect.stringMatching(NEVER_WRONG), 2]);
  });

  it('does not leave the port planned for an output at 100 Hz', () => {
    const { clock, strike, expectFullRates } = boat({ receiver: { outputs: { GPGGA: 1, GPGLL: 1 } } });
    const struck = strike(/GPGLL,1\.00/, lose('$>JSHOW,ASC,GPGLL,1'.length), 2);
    strike(/JSHOW,MASK/, { kind: 'garble', at: 10 }, 2);
    clock.runFor(15_000);
    expect(struck.count).toBe(2);
    expectFullRates();
  });
});

describe('a bias that is typed before the receiver has named itself', () => {
  it.each([0, 10_000])('is back after a power cut, with $JI lost for %d ms more', (lostMs) => {
    const { clock, line, receiver, type, cutPower, story, state } = boat({ receiver: ATHWARTSHIPS });
    receiver.mute = true;
    clock.runFor(30_000);
    receiver.mute = false;
    line.onMessage = ({ text }) =>
      clock.nowMs < 30_000 + lostMs && text.startsWith('$>JI') ? lose(0) : null;
    const answer = type(BIAS);
    clock.runFor(60_000);
    expect([answer.status, state().receivers]).toMatchObject([
      'accepted',
      [{ serialNumber: SERIAL_NUMBER, commands: [BIAS] }],
    ]);
    cutPower();
    expect(story(10_000)).toMatch(NEVER_WRONG);
  });
});

it('a bias that is lost before the first heading after its read-back lets no heading out', () => {
  const { clock, elsewhere, story, bias, remembered } = boat({
    ...BIASED,
    receiver: { ...ATHWARTSHIPS, outputs: { GPGGA: 1 } },
  });
  while (remembered()[0]?.state !== 'confirmed') clock.runFor(1);
  elsewhere('$JATT,HBIAS,0');
  expect([story(15_000), bias()]).toEqual([expect.stringMatching(NEVER_WRONG), 90]);
});

it("users' long replies do not keep heading waiting for its check", () => {
  const { clock, line, type, commands } = boat(BIASED);
  clock.runFor(15_000);
  line.inflict({ kind: 'cut', ms: 3000 });
  clock.runFor(2990);
  commands.length = 0;
  clock.runFor(150);
  const answers = [type('$JSHOW,GP'), type('$JSHOW,GP')];
  clock.runFor(5000);
  expect(answers.map(({ status }) => status)).toEqual(['accepted', 'accepted']);
  expect(
    commands.slice(0, commands.indexOf('$JSHOW,GP')).filter((text) => text === '$JATT,HBIAS'),
  ).toHaveLength(2);
});

it('nor for the name of a unit that may be one with a bias', () => {
  const { clock, type, commands } = boat({ ...BIASED, receiver: { ...ATHWARTSHIPS, serialNumber: '777' } });
  type('$JSHOW,GP');
  type('$JSHOW,GP');
  clock.runFor(5000);
  expect(commands.slice(0, 2)).toEqual(['$JI', '$JI']);
  expect(commands.filter((text) => text === '$JSHOW,GP')).toHaveLength(2);
});

it.each([10, 1])(
  'a heading that ends a stall, before a time at %d Hz has shown that, is not kept for its whole life',
  (hz) => {
    const { clock, feed, receiver, navigator } = settled({}, { unit: { outputs: { GPGGA: hz, GPHDT: 10 } } });
    receiver.silent = true;
    clock.runFor(1300);
    feed(sentence('GPHDT,81.20,T'));
    // It was made one epoch into the stall. Only the 300 ms that a usual burst may take are forgiven.
    const lifeMs = 3000 - (1300 - 100 - 300);
    const headingAfter = (ms: number) => navigator.state.headingRad.at(clock.nowMs + ms);
    expect([headingAfter(lifeMs - 150), headingAfter(lifeMs + 10)]).toEqual([expect.any(Number), null]);
  },
);

it('a rate of 0.2 that is garbled into 2, and fills the port, is mended within 10 s', () => {
  const { clock, strike, receiver } = boat({
    ...BIASED,
    link: 'converter',
    receiver: { ...ATHWARTSHIPS, model: 'vector-2005' },
  });
  const struck = strike(/^\$JASC,GPGSV,0\.2/, lose('$JASC,GPGSV,0'.length));
  while (struck.count === 0 && clock.nowMs < 30_000) clock.runFor(10);
  clock.runFor(10_000);
  expect([struck.count, receiver.outputs.get('GPGSV')]).toEqual([1, 0.2]);
});

it('an output that is garbled into its namesake of another constellation is not proven by that one', () => {
  const { clock, strike, receiver, log, expectFullRates } = boat({ ...BIASED, link: 'converter' });
  const struck = strike(/^\$JASC,GPGSA,1/, { kind: 'alter', at: '$JASC,G'.length });
  clock.runFor(3000);
  expect([struck.count, receiver.outputs.get('GLGSA')]).toEqual([1, 1]);
  clock.runFor(9000);
  expect(['GPGSA', 'GLGSA'].map((name) => receiver.outputs.get(name))).toEqual([1, undefined]);
  expect(log()).not.toContain('lost its set-up');
  expectFullRates();
});

describe('an old compass, whose set-up takes many tries', () => {
  const fresh = (unknownReply: 'prompt' | 'silence') =>
    boat({ link: 'converter', receiver: { model: 'vector-2005', unknownReply } });

  it('has a slow output within 10 s, although its command was lost', () => {
    const { clock, strike, receiver } = fresh('prompt');
    const struck = strike(/^\$JASC,GPGSV,0\.2/, lose(1));
    clock.runFor(11_000);
    expect([struck.count, receiver.outputs.get('GPGSV')]).toEqual([1, 0.2]);
  });

  it('gives up an output that it lacks within 10 s, also when a listing shows the lack before the data does', () => {
    const { clock, strike, receiver } = fresh('prompt');
    // Losing the second reply moves the set-up to where the two meet.
    clock.runFor(50);
    const struck = strike(/^\$>JI/, lose(0));
    clock.runFor(10_000);
    // Without heave there is room for these.
    expect([struck.count, ...['GPGGA', 'GPVTG'].map((name) => receiver.outputs.get(name))]).toEqual([
      1, 10, 5,
    ]);
  });

  it('is rid of what a garbled command turned on, although the plan has dropped that command since', () => {
    const { clock, strike, receiver } = fresh('silence');
    const struck = strike(/^\$JBIN,1,10/, { kind: 'alter', at: '$JBIN,'.length });
    clock.runFor(3000);
    expect([struck.count, receiver.outputs.get('Bin2')]).toEqual([1, 10]);
    clock.runFor(8000);
    expect(['Bin2', 'GPGGA'].map((name) => receiver.outputs.get(name))).toEqual([undefined, 10]);
  });
});

it("another program's output that only just overfills the port slows position once, and not again and again", () => {
  const { clock, elsewhere, commands } = boat({
    ...BIASED,
    link: 'converter',
    receiver: { ...ATHWARTSHIPS, model: 'vector-2005' },
  });
  clock.runFor(13_000);
  elsewhere('$JASC,GPGSV,2');
  clock.runFor(60_000);
  expect(commands.filter((text) => text === '$JASC,GPGGA,1')).toHaveLength(1);
});

describe('a fresh receiver is set up', () => {
  it('although it does not listen while it lists its settings', () => {
    const { clock, line, expectFullRates } = boat();
    let lastCommand = '';
    line.onMessage = ({ kind, text }) => {
      if (kind !== 'command') return null;
      const isBusy = lastCommand === '$JSHOW';
      lastCommand = text.trim();
      return isBusy ? lose(0) : null;
    };
    clock.runFor(20_000);
    expectFullRates();
  });

  it('although it takes 2 s to begin that list', () => {
    const { clock, receiver } = scripted(
      { $JSHOW: [2000, '$>JSHOW,BAUD,19200', '$>JSHOW,ASC,GPGGA,1.00'] },
      { needs: USUAL_NEEDS, unit: { outputs: { GPGGA: 1 } } },
    );
    clock.runFor(30_000);
    expect(receiver.outputs.GPHDT).toBe(10);
  });
});

it.each([
  ['90.1', '90.099998', 'accepted'],
  ['90.27', '90.2', 'accepted'],
  ['90.3', '90.2', 'refused'],
  ['90.27', '90.20', 'refused'],
])('a bias of %s that reads back as %s is %s', (value, shown, status) => {
  const command = `$JATT,HBIAS,${value}`;
  const { clock, send, script, receiver } = settled({ [command]: [OBEYS, '$>'] });
  const outcomes = send(command);
  while (receiver.settings['JATT,HBIAS'] !== value) clock.runFor(1);
  script['$JATT,HBIAS'] = [`$>JATT,HBIAS,${shown}`];
  clock.runFor(5000);
  expect(outcomes).toMatchObject([{ status }]);
});
