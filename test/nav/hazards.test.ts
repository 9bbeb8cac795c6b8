import { describe, expect, it } from 'vitest';
import {
  attitudePgn,
  cogSogPgn,
  gnssPositionPgn,
  headingPgn,
  positionRapidPgn,
  systemTimePgn,
} from '../../pgn/index.js';
import { StatusBoard } from '../../src/web/status-board.js';
import { bin1, bin3, saturday } from '../support/blocks.js';
import { converted, type Heard, logOf, valuesOf } from '../support/conversion.js';
import { rig, type RigOptions } from '../support/rig.js';
import { clockText, gga, hdt, NOON, rmc, vtg, zda } from '../support/sentences.js';

type Part = string | Uint8Array;
type Burst = [atMs: number, parts: Part[]];

/** Feeds each burst at its time, with its parts `spacingMs` apart. Times count from the first second. */
function live(bursts: Burst[], spacingMs = 5, toml = '') {
  const bench = rig({ toml, receiver: null });
  for (const [atMs, parts] of bursts) {
    parts.forEach((part, place) => {
      bench.clock.runUntil(1000 + atMs + place * spacingMs);
      bench.feed(logOf([part]));
    });
  }
  bench.clock.runFor(1);
  const heard = bench.tool.messages.map((message) => ({ ...message, atMs: message.atMs - 1000 }));
  const levels = (wanted: string) =>
    bench.notices.filter(({ topic }) => topic === wanted).map(({ level }) => level);
  const fixStage = () => new StatusBoard(bench.bridge).status(bench.clock.nowMs).chain[1];
  return { ...bench, heard, levels, fixStage };
}

const each = (count: number, periodMs: number, make: (seconds: number, index: number) => Part[]) =>
  Array.from({ length: count }, (_, index): Burst => [
    index * periodMs,
    make((index * periodMs) / 1000, index),
  ]);

function fromLog(bursts: Burst[]) {
  const messages = converted(bursts.flatMap(([, parts]) => parts));
  return messages.map((message) => ({ ...message, atMs: message.atMs - messages[0]!.atMs - 300 }));
}

const PATHS = { live: (bursts: Burst[]) => live(bursts).heard, convert: fromLog };
const fixTimes = (heard: Heard[]) =>
  valuesOf(heard, positionRapidPgn).flatMap(({ latitudeDeg, atMs }) => (latitudeDeg === null ? [] : [atMs]));
const lostTimes = (heard: Heard[]) =>
  valuesOf(heard, positionRapidPgn).flatMap(({ latitudeDeg, atMs }) => (latitudeDeg === null ? [atMs] : []));

/** After so many seconds north at 10 knots, which is a minute of latitude in 360 s. */
const place = (seconds: number, decimals = 7) =>
  `${(5430 + seconds / 360).toFixed(decimals)},N,01015.0000000,E`;
const latitude = (seconds: number) => 54.5 + seconds / 360 / 60;
const time = (seconds: number) => clockText(NOON + seconds);
const fix = (seconds: number, at = seconds) => gga(NOON + seconds, { place: place(at) });
const speed = (knots: number) => `GPVTG,0.0,T,,M,${knots},N,,K,A`;
const hpr = (seconds: number, degrees: number, type = 'N') =>
  `PSAT,HPR,${time(seconds)},${degrees},1.0,2.0,${type}`;

const POSITIONS: Record<string, (seconds: number, at: number) => Part[]> = {
  'GGA and VTG': (seconds, at) => [fix(seconds, at), vtg()],
  'GGA alone': (seconds, at) => [fix(seconds, at)],
  GNS: (seconds, at) => [`GNGNS,${time(seconds)},${place(at)},DD,15,0.7,12.5,40.0,,`, vtg()],
  RMC: (seconds, at) => [rmc(NOON + seconds, { place: place(at) })],
  GLL: (seconds, at) => [`GPGLL,${place(at)},${time(seconds)},A,A`, vtg()],
  'GGA and a GLL without time': (seconds, at) => [fix(seconds, at), `GPGLL,${place(at)}`, vtg()],
  FVI: (seconds, at) => [
    `PSAT,FVI,${time(seconds)},${latitude(at).toFixed(9)},10.25,61.25,0.01,0.02,0.03,10.5,0.1,1.5,0.1,-2.5,0.2,0.0,5.1,0.0,5.1,0.1,1.2,0.0,52,1.0,2.0,14,13,4,1,120.0,1`,
  ],
  Bin1: (seconds, at) => [bin1(saturday(NOON + seconds), { latitudeDeg: latitude(at) })],
  Bin3: (seconds, at) => [bin3(saturday(NOON + seconds), { latitudeDeg: latitude(at) })],
};

describe.each(Object.entries(PATHS))('frozen data is lost data: %s', (_, play) => {
  describe.each(['stuck', 'running'])('with the time %s', (clock) => {
    it.each(
      Object.entries(POSITIONS).flatMap(([name, make]) => [1000, 200].map((ms) => [name, ms, make] as const)),
    )('%s every %d ms', (_, periodMs, make) => {
      const heard = play(
        each(16_000 / periodMs, periodMs, (seconds) => {
          const at = seconds > 3 && seconds < 13 ? 3 : seconds;
          return [
            ...make(clock === 'stuck' ? at : seconds, at),
            ...(seconds % 1 ? [] : [zda(NOON + seconds)]),
          ];
        }),
      );
      expect(fixTimes(heard).filter((ms) => ms > 3500 && ms < 13_000)).toEqual([]);
      expect(fixTimes(heard).filter((ms) => ms >= 13_000)).toHaveLength(3000 / periodMs);
      expect(lostTimes(heard)[0]).toBeLessThanOrEqual(6010);
      const speeds = valuesOf(heard, cogSogPgn).filter(({ sogMps }) => sogMps !== null);
      expect(speeds.filter(({ atMs }) => atMs > 6010 && atMs < 13_000)).toEqual([]);
      const times = valuesOf(heard, systemTimePgn).flatMap(({ timeSeconds }) => timeSeconds ?? []);
      expect(times).toEqual(times.toSorted());
      expect(times.length).toBeGreaterThan(13);
    });
  });

  it('with nothing else that gives a time', () => {
    const heard = play(each(80, 100, (seconds) => [fix(Math.min(seconds, 1)), vtg()]));
    expect([fixTimes(heard).length, lostTimes(heard)[0]]).toEqual([11, 4000]);
  });

  it('when it was frozen before we joined', () => {
    const heard = play(each(8, 1000, (seconds) => [zda(NOON + 100 + seconds), fix(0), vtg()]));
    expect(fixTimes(heard)).toEqual([]);
    expect(valuesOf(heard, cogSogPgn).filter(({ sogMps }) => sogMps !== null)).toEqual([]);
  });

  it('a stuck HPR, and the HDT that stands still with it', () => {
    const heard = play(
      each(14, 1000, (seconds) => {
        const at = seconds > 2 && seconds < 11 ? 2 : seconds;
        return [hdt(10 + at), fix(seconds), hpr(at, 10 + at)];
      }),
    );
    const headings = valuesOf(heard, headingPgn).filter(({ atMs }) => atMs > 5010 && atMs < 11_000);
    expect(new Set(headings.map(({ headingRad }) => headingRad))).toEqual(new Set([null]));
    expect(valuesOf(heard, attitudePgn).find(({ pitchRad }) => pitchRad === null)!.atMs).toBeLessThanOrEqual(
      5010,
    );
    expect(valuesOf(heard, headingPgn).at(-1)!.headingRad).toBeCloseTo((23 * Math.PI) / 180, 3);
    expect(fixTimes(heard)).toHaveLength(14);
  });

  it.each<[string, number, (seconds: number) => Part[]]>([
    ['a boat at rest', 1000, (seconds) => [fix(seconds, 1), speed(0.02)]],
    ['a boat at rest that gives no speed', 1000, (seconds) => [fix(seconds, seconds < 2 ? 1 : 2)]],
    [
      'a position that is held at low speed',
      1000,
      (seconds) => [fix(seconds, Math.min(seconds, 5)), speed(seconds < 5 ? 10 : 1.2)],
    ],
    [
      'two decimals at 10 Hz',
      100,
      (seconds) => [gga(NOON + seconds, { place: place(seconds / 5, 2) }), speed(2)],
    ],
    ['a multiplexer that sends everything twice', 1000, (seconds) => [fix(seconds), fix(seconds), vtg()]],
    [
      'whole seconds at 5 Hz, coming to rest',
      200,
      (seconds) => [fix(Math.floor(seconds), Math.min(seconds, 5)), speed(seconds < 5 ? 10 : 0)],
    ],
  ])('but no false alarm: %s', (_, periodMs, make) => {
    const heard = play(each(30_000 / periodMs, periodMs, make));
    expect(lostTimes(heard)).toEqual([]);
    expect(fixTimes(heard)).toHaveLength(30_000 / periodMs);
  });
});

describe('late data', () => {
  const arriving = (
    count: number,
    arrivalMs: (index: number) => number,
    seconds = (index: number) => index,
  ) =>
    live(
      Array.from({ length: count }, (_, index): Burst => [
        arrivalMs(index),
        [hdt(index % 360), fix(seconds(index), index)],
      ]),
    );

  it('is not sent while it falls behind or stays behind, and returns when the backlog clears', () => {
    // The delay grows by 0.5 s a second to 8 s, stays, and then shrinks by 0.8 s a second.
    const delayMs = (index: number) =>
      Math.max(0, Math.min(8000, (index - 5) * 500, 8000 - (index - 60) * 800));
    const { heard, levels } = arriving(80, (index) => index * 1000 + delayMs(index));
    const fixes = valuesOf(heard, gnssPositionPgn).filter(({ latitudeDeg }) => latitudeDeg !== null);
    const agesMs = [
      ...fixes.map(({ atMs, timeSeconds }) => atMs - (timeSeconds! - NOON) * 1000),
      ...valuesOf(heard, headingPgn).flatMap(({ atMs, headingRad }) =>
        headingRad === null ? [] : atMs - Math.round((headingRad * 180) / Math.PI) * 1000,
      ),
    ];
    // The heading that leads the first late position cannot be known to be late.
    expect(Math.max(...agesMs)).toBeLessThanOrEqual(2500);
    expect(fixes.at(-1)!.timeSeconds).toBe(NOON + 79);
    expect(levels('late data')).toEqual(['error', 'info']);
  });

  it('stays refused while the full port drops every message that has a time', () => {
    const { heard, levels } = live(
      each(30, 1500, (_, index) => (index >= 10 && index < 20 ? [hdt()] : [hdt(), fix(index)])),
    );
    expect(
      valuesOf(heard, headingPgn).filter(({ atMs, headingRad }) => atMs > 9000 && headingRad !== null),
    ).toEqual([]);
    expect(levels('late data')).toEqual(['error']);
  });

  it('is dropped when a stalled network delivers it at last', () => {
    const { heard } = arriving(20, (index) => (index > 4 && index < 12 ? 11_500 + index * 10 : index * 1000));
    const sent = valuesOf(heard, positionRapidPgn).flatMap(({ latitudeDeg }) =>
      latitudeDeg === null ? [] : Math.round((latitudeDeg - 54.5) * 60 * 360),
    );
    expect(sent).toEqual([0, 1, 2, 3, 4, 11, 12, 13, 14, 15, 16, 17, 18, 19]);
  });

  it.each<[string, number, (index: number) => number, (index: number) => number]>([
    ['a host clock that gains 500 ppm', 1000, (index) => index * 5002.5, (index) => index * 5],
    [
      'a leap second that is counted twice',
      20,
      (index) => index * 1000,
      (index) => (index < 10 ? index : index - 1),
    ],
    ['a step back by 18 s', 20, (index) => index * 1000, (index) => (index < 10 ? index : index - 18)],
    [
      'a step forward by an hour',
      20,
      (index) => index * 1000,
      (index) => (index < 10 ? index : index + 3600),
    ],
    [
      'a log that is piped in fast, with pauses',
      90,
      (index) => index * 10 + Math.floor(index / 30) * 5000,
      (index) => index,
    ],
  ])('is not suspected of %s', (_, count, arrivalMs, seconds) => {
    const { levels, heard } = arriving(count, arrivalMs, seconds);
    expect(levels('late data')).toEqual([]);
    expect(fixTimes(heard).at(-1)).toBeGreaterThan(arrivalMs(count - 1) - 1000);
  });
});

describe('heading has the SID of its position, wherever in the stream we joined', () => {
  const gst = (seconds: number) => `GPGST,${time(seconds)},1.1,0.8,0.5,30.0,0.7,0.6,1.4`;
  it.each([
    [
      'leading at 1 Hz',
      1000,
      30,
      (seconds: number, index: number) => [hdt(index), fix(seconds), vtg(), gst(seconds)],
    ],
    [
      'leading at 10 Hz',
      100,
      20,
      (seconds: number, index: number) => [hdt(index), fix(seconds), vtg(), gst(seconds)],
    ],
    [
      'following at 10 Hz',
      100,
      5,
      (seconds: number, index: number) => [fix(seconds), vtg(), gst(seconds), hdt(index)],
    ],
  ])('%s', (_, periodMs, spacingMs, make) => {
    for (const missed of [0, 1, 2, 3]) {
      const bursts = each(12, periodMs, make);
      bursts[0] = [missed * spacingMs, bursts[0]![1].slice(missed)];
      const { heard } = live(bursts, spacingMs, '[pgn.129029]\ninterval_ms = 20');
      const lastSids = (definition: typeof headingPgn | typeof gnssPositionPgn) =>
        valuesOf(heard, definition)
          .map(({ sid }) => sid)
          .slice(-9);
      expect(lastSids(headingPgn)).toEqual(lastSids(gnssPositionPgn));
    }
  });
});

describe('the log and the page tell of', () => {
  it.each<[string, string, RegExp, (seconds: number) => Part[]]>([
    ['frozen position', 'error', /repeats an old position/, () => [fix(0)]],
    ['simulated position', 'error', /simulated/, (seconds) => [gga(NOON + seconds, { quality: 8 })]],
    ['simulated position', 'error', /typed in/, (seconds) => [fix(seconds), vtg().replace(/A$/, 'M')]],
    ['dead reckoning', 'warning', /dead-reckoned/, (seconds) => [gga(NOON + seconds, { quality: 6 })]],
    ['coasting', 'warning', /gyro/, (seconds) => [fix(seconds), hpr(seconds, 10, 'G')]],
  ])('%s', (topic, level, summary, make) => {
    const bursts = each(10, 1000, (seconds) =>
      seconds < 6 ? make(seconds) : [fix(seconds), hpr(seconds, 10)],
    );
    expect(live(bursts.slice(0, 6)).fixStage()!.summary).toMatch(summary);
    const { levels, fixStage } = live(bursts);
    expect(levels(topic)).toEqual([level, 'info']);
    expect(fixStage()!.state).toBe('ok');
  });

  it.each([true, false])(
    'false positions beside a live source, if they are false: %s',
    (hasFalsePositions) => {
      const { bridge, tool, clock, feed, levels, fixStage } = live([[0, [fix(0)]]]);
      Object.assign(bridge.setup, { hasFalsePositions });
      const hear = (hex: string, seconds: number) => {
        tool.send(129025, 255, hex, 9);
        clock.runFor(1000);
        feed(logOf([fix(seconds)]));
      };
      hear('FFFFFF7FFFFFFF7F', 1);
      expect(levels('false positions')).toEqual([]);
      hear('0000002000000006', 2);
      expect(levels('false positions')).toEqual(hasFalsePositions ? ['error'] : []);
      expect(fixStage()!.summary.includes('FALSE')).toBe(hasFalsePositions);
      clock.runFor(1);
      expect(fixTimes(tool.messages)).toHaveLength(3);
    },
  );
});

describe('a passive bridge beside the simulated receiver, on a serial line', () => {
  const listening = (receiver: RigOptions['receiver']) =>
    rig({ toml: 'passive = true', receiver: { serialTiming: true, baud: 19_200, ...receiver } });

  it.each(['repeat', 'timekeep'] as const)('loses a frozen fix in time, and gets it back: %s', (lostFix) => {
    const incidents = [
      { atS: 20, kind: 'lose-fix' },
      { atS: 40, kind: 'recover' },
    ] as const;
    const { clock, tool, notices } = listening({ lostFix, incidents });
    clock.runUntil(45_000);
    const lost = lostTimes(tool.messages);
    expect(lost[0]).toBeGreaterThan(20_000);
    expect(lost[0]).toBeLessThan(23_200);
    expect(lost.at(-1)).toBeLessThan(40_500);
    expect(fixTimes(tool.messages).filter((ms) => ms > 21_000 && ms < 40_000)).toEqual([]);
    expect(notices.filter(({ topic }) => topic === 'frozen position')).toHaveLength(2);
  });

  it('sends no old position from a port that is asked for twice what it carries', () => {
    const outputs = { GPGGA: 10, GPVTG: 10, GPHDT: 10, GPHPR: 10, GPZDA: 1 };
    const { clock, tool, notices } = listening({ baud: 9600, outputs });
    clock.runUntil(120_000);
    const fixes = valuesOf(tool.messages, gnssPositionPgn).filter(({ latitudeDeg }) => latitudeDeg !== null);
    // The voyage starts at 10:00.
    expect(
      Math.max(...fixes.map(({ atMs, timeSeconds }) => atMs - (timeSeconds! - 36_000) * 1000)),
    ).toBeLessThan(2500);
    expect(
      valuesOf(tool.messages, headingPgn).filter(
        ({ atMs, headingRad }) => atMs > 10_000 && headingRad !== null,
      ),
    ).toEqual([]);
    expect(notices.filter(({ topic }) => topic === 'late data')).toHaveLength(1);
  });
});
