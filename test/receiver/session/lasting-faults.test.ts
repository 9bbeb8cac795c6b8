import { describe, expect, it } from 'vitest';
import { DelayQueue } from '../../../bench/line/delay-queue.js';
import { BaseStation } from '../../../bench/base-station.js';
import { sentence } from '../../support/bytes.js';
import { gga, NOON } from '../../support/sentences.js';
import { boat, stateWith } from './boat.js';
import { settled } from './harness.js';

type Boat = ReturnType<typeof boat>;

const BIAS = '$JATT,HBIAS,90';
const ATHWARTSHIPS = { mountingErrorDeg: -90, outputs: { GPHDT: 10, GPGGA: 1 } };
/** The boat makes 3 m/s, and the stale limit is 3 s. */
const STALE_M = 9;

/** Changes what the receiver says, on its way to the line. */
function rewrite({ line }: Boat, change: (text: string) => string) {
  const pass = line.fromReceiver.bind(line);
  line.fromReceiver = (bytes) => pass(Buffer.from(change(Buffer.from(bytes).toString('latin1')), 'latin1'));
}

/** Holds all that the receiver sends back by `delayMs`, replies too. */
function delaying({ line, clock }: Boat) {
  const link = { delayMs: 0 };
  const queue = new DelayQueue(line.fromReceiver.bind(line));
  line.fromReceiver = (bytes) => queue.push(bytes, clock.nowMs + link.delayMs, clock.nowMs);
  clock.add(queue);
  return link;
}

it.each([2500, 5000, 9000, 15_700])(
  'a delay of %d ms that comes at one stroke and stays is no step of the clock, although old replies look prompt',
  (delayMs) => {
    const parts = boat({ link: 'converter' });
    const { clock, positions } = parts;
    const link = delaying(parts);
    clock.runFor(15_000);
    link.delayMs = delayMs;
    clock.runFor(150_000);
    expect(positions(15_000 + 3000)).toEqual([]);
    link.delayMs = 0;
    clock.runFor(delayMs + 10_000);
    parts.expectFullRates();
  },
);

it.each([-300, 300])('a known delay is not forgotten when the clock steps by %d s meanwhile', (stepS) => {
  const { clock, feed, receiver, navigator } = settled({}, { unit: { outputs: {} } });
  const sail = (durationMs: number, offsetS: number) =>
    Array.from({ length: durationMs / 100 }, () => {
      clock.runFor(100);
      feed(sentence(gga(NOON + clock.nowMs / 1000 + offsetS)));
      return navigator.state.position.at(clock.nowMs);
    });
  expect(sail(5000, 0).at(-1)).not.toBeNull();
  // From here on the data is 4 s old, and no reply comes in time.
  receiver.mute = true;
  clock.runFor(4000);
  expect(new Set([...sail(10_000, -4), ...sail(10_000, stepS - 4), ...sail(10_000, -4)])).toEqual(
    new Set([null]),
  );
  // Prompt replies show that what is left is the clock's doing.
  receiver.mute = false;
  expect(sail(45_000, -4).at(-1)).not.toBeNull();
});

it.each([1, 2, 5, 10])('sudden turns of up to 40° a second do not cost a heading at %d Hz', (hz) => {
  const parts = boat({
    receiver: { baud: 115_200, outputs: { GPHDT: hz } },
    state: stateWith('$JATT,HBIAS,1'),
    toml: `[pgn.127250]\nrate_hz = ${hz}`,
  });
  const { clock, headings } = parts;
  /** Each turn lasts 6 s, and begins in another part of a second. */
  const turnedDeg = () =>
    [20, -30, 40, -40].reduce(
      (sum, rate, index) => sum + rate * Math.min(6, Math.max(0, clock.nowMs / 1000 - 15 - 10.3 * index)),
      720,
    );
  rewrite(parts, (text) =>
    text.replace(/\$(GPHDT|PSAT,HPR,[\d.]+),([\d.]+)(.*)\*..\r\n/, (_, start, degrees, rest) =>
      sentence(`${start},${((Number(degrees) + turnedDeg()) % 360).toFixed(2)}${rest}`),
    ),
  );
  clock.runFor(60_000);
  const sent = headings(10_000);
  expect(sent.filter(({ errorDeg }) => errorDeg === null)).toEqual([]);
  // Each turn may start one check, which takes the place of one heading.
  expect(sent.length).toBeGreaterThanOrEqual(50 * hz - 4 - 1);
});

it.each([192_000, 115_200, 38_400])(
  'a port at 19200 baud that is twice listed at %d is not left overloaded',
  (baud) => {
    const parts = boat({ link: 'converter' });
    const { clock, receiver, positions } = parts;
    let count = 0;
    rewrite(parts, (text) =>
      text.replace(/BAUD,19200\r/, (sound) => (count++ < 2 ? `BAUD,${baud}\r` : sound)),
    );
    clock.runFor(30_000);
    parts.expectFullRates();
    expect(receiver.backlogMs(clock.nowMs)).toBeLessThan(600);
    expect(Math.max(...positions().map(({ errorM }) => errorM))).toBeLessThan(STALE_M);
  },
);

it('a reboot too short to be a dropout does not let a lost bias of 30° pass for a turn', () => {
  const { clock, line, elsewhere, story, bias } = boat({
    receiver: { ...ATHWARTSHIPS, mountingErrorDeg: -30 },
    state: stateWith('$JATT,HBIAS,30'),
  });
  clock.runFor(12_500);
  line.inflict({ kind: 'cut', ms: 1100 });
  elsewhere('$JATT,HBIAS,0');
  expect([story(12_000), bias()]).toEqual(['true', 30]);
});

describe('a bias that is garbled at every write, and at every undoing', () => {
  function stranded() {
    const parts = boat({ receiver: ATHWARTSHIPS, state: stateWith(BIAS) });
    const { clock, line, bridge } = parts;
    clock.runFor(10_000);
    const pass = line.fromBridge.bind(line);
    let count = 0;
    line.fromBridge = (bytes) =>
      pass(
        Buffer.from(
          String(Buffer.from(bytes)).replace(/HBIAS,[\d.]+/, (sound) => (count++ < 7 ? 'HBIAS,9' : sound)),
        ),
      );
    const answers: { status: string; lines: readonly string[] }[] = [];
    const done = (answer: (typeof answers)[number]) => answers.push(answer);
    bridge().take({ kind: 'local-command', text: '$JATT,HBIAS,95', sender: 'test', done }, clock.nowMs);
    return { ...parts, answers };
  }

  it('is refused with the value that the receiver is left with', () => {
    const { clock, answers } = stranded();
    clock.runFor(15_000);
    expect(answers).toEqual([
      { status: 'refused', lines: [expect.stringMatching(/has 9\.00, and had 90\.00/)] },
    ]);
  });

  it("is undone once the line allows, and is not taken for somebody's decision", () => {
    const { story, bias, remembered } = stranded();
    expect([story(20_000), bias()]).toEqual([expect.stringMatching(/^(true,)?(none,)?true$/), 90]);
    expect(remembered()).toMatchObject([{ command: BIAS, state: 'confirmed' }]);
  });
});

it.each([0, 20, 40, 60, 80])(
  'a save straight after a new bias does not cost heading (%d ms into an epoch)',
  (ms) => {
    const { clock, type, story } = boat({ receiver: { ...ATHWARTSHIPS, baud: 115_200 } });
    clock.runFor(10_500 + ms);
    const answers = [type(BIAS), type('$JSAVE')];
    expect(story(12_000)).toMatch(/^(wrong,)?true$/);
    expect(answers.map(({ status }) => status)).toEqual(['accepted', 'accepted']);
  },
);

it.each([true, false])(
  'a save that a reboot swallows is not repeated without the bias (banner: %s)',
  (banner) => {
    const { clock, strike, type, receiver, bias } = boat({ receiver: ATHWARTSHIPS, state: stateWith(BIAS) });
    clock.runFor(10_000);
    const saved = receiver.snapshot('saved');
    const struck = strike(/JSAVE/, { kind: 'reboot', banner });
    const answer = type('$JSAVE');
    clock.runFor(20_000);
    expect([struck.count, answer.status, bias()]).toEqual([1, 'timed-out', 90]);
    expect(receiver.snapshot('saved')).toEqual(saved);
  },
);

it('e-Dif comes back on a receiver that shows our port by its name, and tells that name only when asked', () => {
  const parts = boat({
    receiver: { hasRtk: true, saved: ['$JDIFF,X'] },
    toml: '[corrections]\nfrom = "tcp://base:2101"',
  });
  const { clock, bridge, receiver, commands } = parts;
  rewrite(parts, (text) =>
    commands.includes('$JSHOW,THISPORT') || !text.includes('THISPORT')
      ? text.replace('DIFF,THIS', 'DIFF,PORTA')
      : text.replace(/\$>JSHOW,THISPORT.*\r\n/, ''),
  );
  const base = new BaseStation((frames) =>
    bridge().take({ kind: 'corrections-data', bytes: Buffer.concat(frames) }, clock.nowMs),
  );
  clock.add(base);
  clock.runFor(20_000);
  expect(receiver.setting('JDIFF')).toEqual(['THIS']);
  base.isOn = false;
  clock.runFor(70_000);
  expect(receiver.setting('JDIFF')).toEqual(['X']);
});
