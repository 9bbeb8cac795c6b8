import { describe, expect, it } from 'vitest';
import { LINK_KINDS } from '../../../bench/line/imperfect-line.js';
import type { LineFault } from '../../../bench/line/line-fault.js';
import { UNKNOWN_REPLIES } from '../../../src/sim/receiver/options.js';
import { boat, SERIAL_NUMBER, stateWith } from './boat.js';

const BIAS = '$JATT,HBIAS,90';
/** Its saved outputs bring a heading after each reboot, before any setting can be put back. */
const ATHWARTSHIPS = { mountingErrorDeg: -90, outputs: { GPHDT: 10, GPGGA: 1 } };
const BIASED = { receiver: ATHWARTSHIPS, state: stateWith(BIAS) };
const NEVER_WRONG = /^(true,)?(none,)?true$/;
const STALE_MS = 3000;

const lose = (at: number): LineFault => ({ kind: 'lose', at });
const largest = (values: (number | null)[]) => Math.max(0, ...values.map((value) => value ?? 0));

describe('a serial number that loses a digit', () => {
  const digit = lose('$>JI,2026'.length);

  it('is not taken for another unit at the start', () => {
    const { strike, story, state } = boat(BIASED);
    const struck = strike(/^\$>JI/, digit);
    expect([story(10_000), struck.count]).toEqual([expect.stringMatching(NEVER_WRONG), 1]);
    expect(state().receivers).toMatchObject([{ serialNumber: SERIAL_NUMBER, commands: [BIAS] }]);
  });

  it('nor after a reboot', () => {
    const { clock, line, strike, story } = boat(BIASED);
    clock.runFor(10_000);
    const struck = strike(/^\$>JI/, digit);
    line.inflict({ kind: 'reboot', banner: true });
    expect([story(10_000), struck.count]).toEqual([expect.stringMatching(NEVER_WRONG), 1]);
  });
});

describe("a user's bias", () => {
  function installed() {
    const parts = boat({ receiver: ATHWARTSHIPS });
    parts.clock.runFor(10_000);
    return parts;
  }

  it('whose `$>` is lost is remembered all the same, and is back after a power cut', () => {
    const { clock, strike, type, cutPower, story } = installed();
    const struck = strike(/^\$>$/, lose(0));
    const answer = type(BIAS);
    clock.runFor(5000);
    expect([answer.status, struck.count]).toEqual(['accepted', 1]);
    cutPower();
    expect(story(10_000)).toMatch(/^(none,)?true$/);
  });

  it('that arrives as 9 for 90 is acknowledged only once it is 90', () => {
    const { clock, strike, type, bias } = installed();
    const struck = strike(/HBIAS,90/, lose(BIAS.length - 1));
    const answer = type(BIAS);
    while (answer.status === 'none' && clock.nowMs < 20_000) clock.runFor(1);
    expect([answer.status, bias(), struck.count]).toEqual(['accepted', 90, 1]);
  });

  it('that always arrives as 9 is refused, undone and not remembered', () => {
    const { clock, strike, type, bias, state } = installed();
    strike(/HBIAS,90/, lose(BIAS.length - 1), Infinity);
    const answer = type(BIAS);
    clock.runFor(10_000);
    expect([answer.status, bias(), state().receivers]).toEqual(['refused', 0, []]);
  });

  it.each(['typed', 'put back'])(
    'that is garbled into a pitch bias as it is %s leaves none behind',
    (way) => {
      const trim = '$JATT,HBIAS,3.5';
      const { clock, line, strike, type, bias, receiver } = boat({
        receiver: { saved: ['$JATT,PBIAS,1.25'] },
      });
      clock.runFor(10_000);
      if (way === 'put back') {
        type(trim);
        clock.runFor(5000);
      }
      const struck = strike(/HBIAS,3/, { kind: 'alter', at: '$JATT,'.length });
      if (way === 'typed') type(trim);
      else line.inflict({ kind: 'reboot', banner: true });
      const pitchBiases = new Set<number>();
      for (let step = 0; step < 1000; step++) {
        clock.runFor(10);
        pitchBiases.add(Number(receiver.setting('JATT,PBIAS')));
      }
      expect([struck.count, [...pitchBiases]]).toEqual([1, [1.25, 3.5]]);
      expect([bias(), Number(receiver.setting('JATT,PBIAS'))]).toEqual([3.5, 1.25]);
    },
  );

  it("that was saved, and later corrected with the maker's tool, is not overwritten at the next dropout", () => {
    const { clock, line, type, elsewhere, bias, story } = boat({ receiver: { mountingErrorDeg: -92 } });
    clock.runFor(10_000);
    type(BIAS);
    type('$JSAVE');
    clock.runFor(10_000);
    elsewhere('$JATT,HBIAS,92');
    clock.runFor(500);
    line.inflict({ kind: 'cut', ms: 4000 });
    expect([story(20_000), bias()]).toEqual([expect.stringMatching(NEVER_WRONG), 92]);
  });
});

it.each([1, 2])(
  'a reboot without a banner, at read-back %d of the bias, does not leave the bias out',
  (count) => {
    const { line, story, bias, expectFullRates } = boat(BIASED);
    let readBacks = 0;
    line.onMessage = ({ text }) =>
      text.startsWith('$>JATT,HBIAS,90') && ++readBacks === count ? { kind: 'reboot', banner: false } : null;
    expect([story(13_000), bias()]).toEqual([expect.stringMatching(NEVER_WRONG), 90]);
    expect(readBacks).toBeGreaterThan(count);
    expectFullRates();
  },
);

it.each<[string, RegExp, LineFault, number]>([
  ['two stalls of 1.3 s delay $JSHOW', /^\$JSHOW$/, { kind: 'stall', ms: 1300 }, 2],
  ['the line with its rate is garbled', /BAUD,19200$/, { kind: 'garble', at: 10 }, 1],
  ['its rate loses a digit', /BAUD,19200$/, lose('$>JSHOW,BAUD,'.length), 1],
  ['its rate is altered', /BAUD,19200$/, { kind: 'alter', at: '$>JSHOW,BAUD,'.length }, 1],
])('a port at 19200 baud behind a converter is not overloaded when %s', (_, pattern, fault, times) => {
  const { clock, strike, receiver, expectFullRates } = boat({ link: 'converter' });
  const struck = strike(pattern, fault, times);
  const backlogsMs = Array.from({ length: 130 }, () => (clock.runFor(100), receiver.backlogMs(clock.nowMs)));
  expectFullRates();
  // One whole second's burst of about 530 bytes and one listing of about 550, at 1920 bytes a second.
  expect(largest(backlogsMs)).toBeLessThan(1080 / 1.92);
  expect([struck.count, receiver.droppedMessages]).toEqual([times, 0]);
});

describe("other equipment's outputs", () => {
  const expectKept = (outputs: Record<string, number>, { clock, receiver }: ReturnType<typeof boat>) => {
    for (let step = 0; step < 300; step++) {
      clock.runFor(100);
      expect(Object.entries(outputs).filter(([name, hz]) => (receiver.outputs.get(name) ?? 0) < hz)).toEqual(
        [],
      );
    }
  };

  it.each(['stall', 'late'] as const)('are not slowed by a pause of 300 ms inside $JSHOW (%s)', (kind) => {
    const outputs = { GPGGA: 20, GPVTG: 20, GPHDT: 20, GPZDA: 5 };
    const parts = boat({ receiver: { outputs, baud: 115_200, maxRateHz: 20 } });
    const struck = parts.strike(/^\$>JSHOW,ASC,GPVTG/, { kind, ms: 300 }, 2);
    expectKept(outputs, parts);
    expect(struck.count).toBe(2);
  });

  it.each([
    ['stall', 2500],
    ['stall', 5000],
    ['stall', 9000],
    ['backlog', 5000],
  ] as const)('are not slowed by what follows a %s of %d ms', (kind, ms) => {
    // 880 + 460 + 190 of 1920 bytes a second
    const outputs = { GPGGA: 10, GPVTG: 10, GPHDT: 10 };
    const parts = boat({ receiver: { outputs }, link: 'converter' });
    parts.clock.runFor(15_000);
    parts.line.inflict({ kind, ms });
    expectKept(outputs, parts);
    expect(parts.log()).not.toContain('Slowed, unsaved');
  });
});

describe.each(UNKNOWN_REPLIES)('a compass that answers the unknown with %s', (unknownReply) => {
  it.each<[string, RegExp, LineFault]>([
    ['$JATT,SUMMARY loses a byte', /^\$JATT,SUMMARY/, lose(8)],
    ['the summary loses a byte', /^\$>JATT,SUMMARY/, lose(9)],
    ['the name in $JASC loses a byte', /^\$JASC,GPHDT,10/, lose(8)],
    ['the rate in $JASC loses its 0', /^\$JASC,GPHDT,10/, lose(13)],
    ['the rate in $JBIN loses its 1', /^\$JBIN,1,10/, lose(8)],
    ['another program gets in before the summary', /^\$JATT,SUMMARY/, { kind: 'foreign', text: 'HELLO' }],
    ['another program gets in before $JASC', /^\$JASC,GPHDT,10/, { kind: 'foreign', text: 'HELLO' }],
  ])('has its full rates within 10 s when %s', (_, pattern, fault) => {
    const { clock, strike, expectFullRates } = boat({ receiver: { unknownReply } });
    const struck = strike(pattern, fault);
    clock.runFor(10_000);
    expect(struck.count).toBe(1);
    expectFullRates();
  });

  it.each<[string, RegExp, LineFault]>([
    ['comes late', /^\$>$/, { kind: 'late', ms: 1500 }],
    ['comes twice at once', /^\$>$/, { kind: 'double', ms: 0 }],
    ['comes again later', /^\$>$/, { kind: 'double', ms: 100 }],
    ['is meant for another program', /^\$JATT,HBIAS,/, { kind: 'foreign', text: 'JASC,GPGLL,0,OTHER' }],
  ])('has no refused command acknowledged or remembered when a `$>` %s', (_, pattern, fault) => {
    const { clock, strike, type, state } = boat({
      receiver: { unknownReply, refusedCommands: ['JATT,HBIAS'] },
    });
    clock.runFor(10_000);
    const struck = strike(pattern, fault, Infinity);
    const answers = [type('$JMASK,9'), type(BIAS)];
    clock.runFor(20_000);
    expect(struck.count).toBeGreaterThan(0);
    expect(answers.map(({ status }) => status)).toEqual([
      'accepted',
      expect.stringMatching(/refused|timed-out/),
    ]);
    expect(state().receivers.flatMap(({ commands }) => commands)).toEqual(['$JMASK,9']);
  });
});

describe('a doubt about an unsaved bias', () => {
  it.each([700, 1000, 1300, 1900, 2200, 2500])(
    'is not raised by stalls of %d ms, in any part of a second',
    (ms) => {
      const { clock, line, story } = boat({ ...BIASED, link: 'converter' });
      for (const atMs of [10_000, 16_250, 22_500, 28_750]) {
        clock.runUntil(atMs);
        line.inflict({ kind: 'stall', ms });
        expect(story(6000)).toBe('true');
      }
    },
  );

  it.each([19_200, 115_200])('is silent when it is settled before the stale limit, at %d baud', (baud) => {
    const { clock, line, story, commands, notices } = boat({
      ...BIASED,
      receiver: { ...ATHWARTSHIPS, baud },
    });
    clock.runFor(10_000);
    commands.length = notices.length = 0;
    line.inflict({ kind: 'cut', ms: 2000 });
    expect(story(10_000)).toBe('true');
    expect(commands).toContain('$JATT,HBIAS');
    expect(notices.filter(({ level }) => level !== 'info')).toEqual([]);
  });

  it('pauses heading, which becomes "not available" at the stale limit and no sooner', () => {
    const { clock, line, receiver, headings, story } = boat(BIASED);
    clock.runFor(10_000);
    receiver.mute = true;
    line.inflict({ kind: 'cut', ms: 2000 });
    expect(story(8000)).toBe('none');
    const lastMs = headings().findLast(({ errorDeg }) => errorDeg !== null)!.atMs;
    const silentMs = headings(lastMs)[0].atMs - lastMs;
    expect(silentMs).toBeGreaterThanOrEqual(STALE_MS);
    expect(silentMs).toBeLessThanOrEqual(STALE_MS + 100);
    receiver.mute = false;
    expect(story(10_000)).toMatch(/^(none,)?true$/);
  });
});

describe('a board that lacks FLIPBRD, and answers `$>`', () => {
  const FLIP = '$JATT,FLIPBRD,YES';
  const receiver = { lackingCommands: ['JATT,FLIPBRD'], unknownReply: 'prompt' } as const;

  it('has its heading after each restart, and the setting stays marked as unconfirmed', () => {
    const { clock, type, cutPower, story, remembered, state } = boat({ receiver });
    clock.runFor(10_000);
    const answer = type(FLIP);
    expect([story(5000), answer.status]).toEqual(['true', 'accepted']);
    cutPower();
    expect(story(10_000)).toMatch(NEVER_WRONG);
    expect(state().receivers).toMatchObject([{ unconfirmed: [FLIP] }]);
    expect(remembered()).toMatchObject([{ command: FLIP, state: 'unconfirmed' }]);
  });

  it('is not waited for after a restart of the bridge, although it has stopped answering', () => {
    const { clock, type, restartBridge, story, receiver: unit } = boat({ receiver });
    clock.runFor(10_000);
    type(FLIP);
    clock.runFor(5000);
    unit.mute = true;
    restartBridge();
    expect(story(10_000)).toBe('true');
  });

  it('has its heading where an older state holds the setting', () => {
    const { story, remembered } = boat({ receiver, state: stateWith(FLIP) });
    expect(story(10_000)).toMatch(NEVER_WRONG);
    expect(remembered()).toMatchObject([{ command: FLIP, state: 'unconfirmed' }]);
  });
});

it('a port that was overloaded before the bridge started is relieved, and its old positions do not go out', () => {
  // 880 + 460 + 190 + 1050 bytes a second, where the port carries 960
  const outputs = { GPGGA: 10, GPVTG: 10, GPHDT: 10, GPGSV: 5 };
  const { clock, line, bridge, restartBridge, receiver, positions } = boat({
    link: 'converter',
    receiver: { outputs, baud: 9600 },
  });
  bridge().take({ kind: 'receiver-down' }, 0);
  line.inflict({ kind: 'cut', ms: 20_000 });
  clock.runFor(20_000);
  restartBridge();
  clock.runFor(90_000);
  // Nothing shows the first ones to be old. A reply does, after the 8.5 s that 8 KiB take.
  expect(largest(positions(20_000 + 10_000).map(({ errorM }) => errorM))).toBeLessThan((3 * STALE_MS) / 1000);
  expect(receiver.backlogMs(clock.nowMs)).toBeLessThan(1000);
});

describe.each(LINK_KINDS)('old data on a %s link', (link) => {
  /** The boat makes 3 m/s, and from 180 s on it turns at 3°/s, and yaws at up to 0.23°/s. */
  function expectNothingStale({ headings, positions }: ReturnType<typeof boat>, sinceMs: number) {
    expect(largest(positions(sinceMs).map(({ errorM }) => errorM))).toBeLessThan((3 * STALE_MS) / 1000);
    expect(largest(headings(sinceMs).map(({ errorDeg }) => errorDeg))).toBeLessThan((3.23 * STALE_MS) / 1000);
  }
  /** The turn begins 20 s from now. */
  const underWay = () => boat({ link, receiver: { startMs: -160_000 } });

  it('does not go out as valid while a backlog of 5 s drains slowly', () => {
    const parts = underWay();
    parts.clock.runFor(22_000);
    parts.line.inflict({ kind: 'backlog', ms: 5000 });
    while (parts.clock.nowMs < Math.min(parts.line.soundAtMs + 10_000, 120_000)) parts.clock.runFor(1000);
    parts.expectFullRates();
    expectNothingStale(parts, 22_000);
  });

  it.each([4096, Infinity])('nor after a standstill of 70 s, of which %d bytes were kept', (keptBytes) => {
    const parts = underWay();
    parts.clock.runFor(22_000);
    parts.standStill(70_000, keptBytes);
    parts.clock.runFor(10_000);
    parts.expectFullRates();
    expectNothingStale(parts, 22_000);
  });

  it.each(['vega', 'vector-2005'] as const)(
    'is over within 10 s when another program overloads the port of a %s, and the log says what was slowed',
    (model) => {
      const parts = boat({ link, receiver: { model } });
      const { clock, receiver, elsewhere, expectFullRates, log } = parts;
      clock.runFor(20_000);
      // 2100 + 560 bytes a second more, where the port carries 1920 in all
      elsewhere('$JASC,GPGSV,10');
      elsewhere('$JASC,GPGLL,10');
      clock.runFor(10_000);
      expect(receiver.backlogMs(clock.nowMs)).toBeLessThan(600);
      // The other program keeps its satellites at 2 Hz.
      expectFullRates(2);
      expect(log()).toMatch(/Slowed, unsaved: .*GPGSV from 10 to/);
      expectNothingStale(parts, 20_000);
    },
  );
});
