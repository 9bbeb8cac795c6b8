import { describe, expect, it } from 'vitest';
import * as n2k from '../../../pgn/index.js';
import { encodeAcknowledge, encodeCommand, encodeRequest } from '../../../src/n2k/group-function.js';
import {
  altered,
  brief,
  checked,
  claim,
  type Logged,
  merged,
  message,
  secondsOf,
  SOURCE,
  voyage,
  within,
  without,
} from './voyage.js';

const LOG = voyage();
const PLOTTER = 7;
const NO_POSITION = { latitudeDeg: null, longitudeDeg: null };

const ask = (seconds: number, pgn: number, dst = SOURCE) =>
  message(seconds, n2k.isoRequestPgn, { pgn }, { src: PLOTTER, dst });
const call = (seconds: number, data: Uint8Array, src = PLOTTER, dst = SOURCE): Logged => ({
  ...ask(seconds, 0),
  pgn: 126208,
  src,
  dst,
  data,
});
const thinned = (pgn: number, from: number, keepEvery: number, to = Infinity) =>
  without(
    LOG,
    (logged) => within(pgn, from, to)(logged) && Math.round(secondsOf(logged) * 10) % keepEvery !== 0,
  );
const shifted = (log: Logged[], from: number, byMs: number) =>
  log.map((logged) => (secondsOf(logged) >= from ? { ...logged, timeMs: logged.timeMs! + byMs } : logged));
const untimed = (log: Logged[]) => log.map((logged) => ({ ...logged, timeMs: null }));
const flood = (frames: number) =>
  Array.from({ length: frames }, (_, index) => ({
    ...ask(10.3 + (0.9 * index) / frames, 0),
    pgn: 65280,
    dst: 255,
    data: new Uint8Array(8),
  }));
const OFFSET = encodeCommand(n2k.localTimePgn, { localOffsetMinutes: 60 });
const ACCEPTED = encodeAcknowledge(129033, { pgnError: 0, transmissionError: 0, parameterErrors: [0] });

it.each<[string, Logged[]]>([
  ['midnight, the antimeridian and a heading through north', LOG],
  ['a log without times', untimed(LOG)],
  [
    'lines out of order',
    LOG.map((logged, index) => ({ ...logged, timeMs: logged.timeMs! - (index % 3) * 120 })),
  ],
  [
    'stray lines from another clock',
    LOG.flatMap((logged, index) => (index % 100 === 50 ? [logged, { ...ask(-60, 126996, 255) }] : [logged])),
  ],
  [
    'a gateway that hands messages over twice a second',
    LOG.map((logged) => ({ ...logged, timeMs: Math.ceil(logged.timeMs! / 500) * 500 })),
  ],
  [
    'two sources that each send once a second',
    without(merged(LOG, voyage(30, 36), voyage(30, 37)), (logged) => secondsOf(logged) % 1 !== 0),
  ],
  ['a leap second', altered(LOG, within(126992, 15, 16), { dateDays: 19782, timeSeconds: 86_400 })],
  [
    'a lost heading that goes on at 1 Hz as "not available"',
    altered(without(thinned(127250, 10, 10, 22), within(127250, 10, 13)), within(127250, 10, 22), {
      headingRad: null,
    }),
  ],
  [
    'a fix that comes back somewhere else',
    altered(altered(LOG, within(null, 10, 12), NO_POSITION), within(null, 12), { latitudeDeg: 0.6 }),
  ],
  [
    'a rate that was asked for',
    merged(thinned(127250, 10, 10), call(9.9, encodeRequest(127250, { intervalMs: 1000 }))),
  ],
  [
    'a PGN that was told to stop',
    merged(without(LOG, within(127250, 10)), call(9.9, encodeRequest(127250, { intervalMs: 0 }))),
  ],
  [
    'a rival that loses and moves',
    merged(
      LOG,
      claim(10, SOURCE, 99),
      claim(10.01, SOURCE, SOURCE),
      claim(10.02, 36, 99),
      claim(12, SOURCE, SOURCE),
    ),
  ],
  [
    'a source that loses and moves',
    merged(
      LOG.map((logged) => (secondsOf(logged) > 10 ? { ...logged, src: 36 } : logged)),
      claim(10.01, SOURCE, 1),
      claim(10.02, 36, SOURCE),
    ),
  ],
  ['a changed instance', merged(LOG, claim(10, SOURCE, SOURCE, 3))],
  ['an answered request', merged(LOG, ask(10, 126996), message(10.1, n2k.productInformationPgn, {}))],
  [
    'a refused request',
    merged(LOG, ask(10, 130306), message(10.1, n2k.isoAcknowledgePgn, { control: 1, pgn: 130306 })),
  ],
  ['an acknowledged command', merged(LOG, call(10, OFFSET), call(10.2, ACCEPTED, SOURCE, PLOTTER))],
  [
    'requests to all, to nobody and at the very end',
    merged(LOG, ask(10, 130306, 255), ask(10, 126996, 90), ask(29.5, 126996)),
  ],
  [
    'true and magnetic heading in turn',
    merged(
      LOG,
      LOG.filter(within(127250, 0)).map((logged) =>
        message(secondsOf(logged), n2k.headingPgn, { headingRad: 2, reference: 1 }),
      ),
    ),
  ],
])('finds nothing wrong with %s', (_name, log) => {
  expect(brief(checked(log))).toEqual([]);
});

it.each<[string, Logged[], string[]]>([
  ['a gap', without(LOG, within(129025, 10, 13)), ['error gap 35 129025']],
  ['a gap in a slow PGN', without(LOG, within(129029, 10, 12)), ['error gap 35 129029']],
  ['a few missing messages', without(LOG, within(127250, 10, 10.8)), ['warning gap 35 127250']],
  ['a PGN that stops', without(LOG, within(127250, 20)), ['error gap 35 127250']],
  ['a rate that halves', thinned(129025, 10, 2), ['warning rate 35 129025']],
  ['a rate that falls to 1 Hz', thinned(129025, 10, 10), ['warning rate 35 129025']],
  ['a rate too low for displays', thinned(129029, 0, 30), ['warning rate 35 129029']],
  [
    'a PGN at 200 Hz',
    LOG.flatMap((logged) => Array(logged.pgn === 127250 ? 20 : 1).fill(logged)),
    ['error rate 35 127250'],
  ],
  [
    'a position 111 m off',
    altered(LOG, within(129025, 10.5, 10.6), { latitudeDeg: 0.501 }),
    ['error position-jump 35 129025'],
  ],
  [
    'a jump in a log without times',
    untimed(altered(LOG, within(129025, 10.5, 10.6), { latitudeDeg: 0.501 })),
    ['error position-jump 35 129025'],
  ],
  [
    '129029 beside 129025',
    altered(LOG, within(129029, 0), { latitudeDeg: 0.5005 }),
    ['error position-agreement 35 129029'],
  ],
  [
    'coordinates without a fix',
    altered(LOG, within(129029, 10), { method: 0 }),
    ['error position-agreement 35 129029'],
  ],
  [
    'a heading that flips',
    altered(LOG, within(127250, 10, 11), { headingRad: Math.PI }),
    ['error heading-jump 35 127250'],
  ],
  [
    "the old day's date after midnight",
    altered(LOG, within(126992, 15, 16), { dateDays: 19782 }),
    ['error time 35 126992'],
  ],
  [
    'a date jump in a log without times',
    untimed(altered(LOG, within(129029, 20), { dateDays: 19790 })),
    ['error time 35 129029'],
  ],
  [
    'a time that stands still',
    altered(LOG, within(126992, 20), { timeSeconds: 5 }),
    ['error time 35 126992'],
  ],
  [
    'a date 1024 weeks old',
    shifted(LOG, 0, 7168 * 86_400_000),
    ['warning time 35 129029', 'warning time 35 126992'],
  ],
  [
    '0° N 0° E',
    altered(LOG, within(null, 0), { latitudeDeg: 0, longitudeDeg: 0 }).slice(1),
    ['error value 35 129025', 'error value 35 129029'],
  ],
  [
    'a course of 6.4 rad',
    merged(LOG, { ...message(10, n2k.cogSogPgn, {}), data: Uint8Array.of(0, 0xfc, 0, 0xfa, 0, 2, 255, 255) }),
    ['error value 35 129026'],
  ],
  [
    'a short message',
    merged(LOG, { ...message(10, n2k.headingPgn, {}), data: Uint8Array.of(0, 0, 0) }),
    ['error value 35 127250'],
  ],
  ['an address conflict', merged(LOG, claim(10, SOURCE, 99)), ['error address 35 60928']],
  ['a device without an address', merged(LOG, claim(10, 254, 99)), ['error address 254 60928']],
  [
    'data from the null address',
    merged(LOG, message(10, n2k.heavePgn, {}, { src: 254 })),
    ['error address 254 127252'],
  ],
  ['an unanswered request', merged(LOG, ask(10, 126996)), ['error request 35 126996']],
  ['an unanswered call for claims', merged(LOG, ask(10, 60928, 255)), ['error request 35 60928']],
  ['an unacknowledged command', merged(LOG, call(10, OFFSET)), ['error request 35 129033']],
  [
    'a silent device that nobody steers by',
    merged(LOG, claim(9, 50, 50), ask(10, 126996, 50)),
    ['warning request 50 126996'],
  ],
  // A frame of 8 bytes takes 131 bits, so 1,908 fill a second at 250 kbit/s.
  ['a busy bus', merged(LOG, flood(1400)), ['warning bus-load']],
  ['a saturated bus', merged(LOG, flood(1850)), ['error bus-load']],
  ['more than a bus can carry', merged(LOG, flood(2500)), ['warning log']],
  [
    'a log that was stamped as it was copied',
    voyage(600)
      .map((logged) => ({ ...logged, timeMs: LOG[0].timeMs! + secondsOf(logged) * 10 }))
      .filter(({ pgn }) => pgn < 129029 && pgn > 126992),
    ['warning log'],
  ],
  ['an outage of the only source', without(LOG, within(null, 10, 15)), ['error gap 35 127250']],
  ['a source that dies', merged(without(LOG, within(null, 15)), voyage(30, 36)), ['error gap 35 127250']],
  [
    'a restart, during which a request is lost, and after which heading is late',
    merged(
      without(without(LOG, within(null, 10, 15)), within(127250, 10, 24)),
      voyage(30, 36),
      ask(11, 126996),
    ),
    ['error gap 35 127250'],
  ],
  [
    'two gaps that have nothing in common',
    without(without(LOG, within(127250, 5, 25)), within(129025, 15, 18)),
    ['error gap 35 129025', 'error gap 35 127250'],
  ],
  [
    'a logger that drops out on a quiet bus',
    without(
      merged(LOG, voyage(30, 36)),
      (logged) => secondsOf(logged) % 1 !== 0 || logged.pgn !== 129025 || within(null, 10, 20)(logged),
    ),
    ['warning gap'],
  ],
  ['a log that pauses for half an hour', shifted(LOG, 10, 1_800_000), ['warning log']],
  [
    'positions that disagree',
    merged(LOG, altered(voyage(30, 36), within(null, 0.1), { latitudeDeg: 0.51 })),
    ['error sources 35'],
  ],
  [
    'headings that disagree',
    merged(LOG, altered(voyage(30, 36), within(127250, 0), { headingRad: 1 })),
    ['error sources 35'],
  ],
  [
    'a magnetic compass that is off',
    merged(
      voyage(40),
      altered(voyage(40, 36), within(127250, 0), { headingRad: 1, reference: 1, variationRad: 0 }),
    ),
    ['warning sources 35'],
  ],
  ['a logger that drops out', without(merged(LOG, voyage(30, 36)), within(null, 10, 15)), ['warning gap']],
  ["a logger's clock that is set", shifted(LOG, 10, 86_400_000), ['warning log']],
  ['two logs in one file', [...LOG, ...LOG], ['warning log']],
  ['a log without a source', [ask(0, 60928, 255)], ['warning log']],
])('finds %s', (_name, log, findings) => {
  const result = checked(log);
  expect(brief(result)).toEqual(findings);
  expect(result.passed).toBe(!findings[0].startsWith('error'));
});

describe('the result', () => {
  const faulty = without(LOG, within(129025, 10, 13));

  it('measures each stream and the load', () => {
    const { streams, busLoad } = checked(LOG);
    expect(streams).toContainEqual({
      src: 35,
      pgn: 129025,
      count: 297,
      rateHz: 10,
      longestIntervalSeconds: 0.1,
    });
    // 10 + 10 + 4 + 7 + 1 frames of 131 bits in each second
    expect(busLoad?.peakPercent).toBeCloseTo((32 * 131) / 2500, 1);
  });

  it('names the place and the size of a fault', () => {
    const position = faulty.findIndex(within(129025, 13)) + 1;
    expect(checked(faulty).findings[0].examples).toEqual([
      { position, atSeconds: 13, detail: 'after 3.1 s, usually 0.1 s' },
    ]);
  });

  it('counts each outage once, and lists its PGNs', () => {
    const { findings } = checked(without(without(LOG, within(null, 8, 12)), within(null, 20, 24)));
    expect(findings).toMatchObject([{ count: 2, pgns: [126992, 127250, 129025, 129026, 129029] }]);
  });

  it('reports a disagreement to whoever asks about either source', () => {
    const log = merged(
      LOG,
      altered(voyage(30, 36), within(null, 0.1), { latitudeDeg: 0.501 }),
      voyage(30, 37),
    );
    expect(checked(log, { sources: [36] }).findings).toMatchObject([
      { src: 35, otherSrc: 36, count: 1, severity: 'error' },
      { src: 36, otherSrc: 37, count: 1, severity: 'error' },
    ]);
    expect(checked(log, { antennaDistanceM: 120 })).toMatchObject({
      findings: [],
      comparisons: expect.arrayContaining([
        { quantity: 'position', sources: [35, 36], largestDifference: 111.2, unit: 'm' },
      ]),
    });
  });

  it('follows the options', () => {
    expect(checked(faulty, { ignore: ['gap'] }).passed).toBe(true);
    expect(checked(merged(faulty, voyage(30, 36)), { sources: [36] }).passed).toBe(true);
    expect(brief(checked(LOG, { sources: [36] }))).toEqual(['error log 36']);
    expect(checked(thinned(129025, 10, 2), { strict: true }).passed).toBe(false);
  });

  it('stays small however many faults there are', () => {
    const requests = Array.from({ length: 3000 }, (_, index) => ask(5 + index / 200, 70_000 + index));
    const { findings } = checked(merged(LOG, requests));
    expect(findings).toHaveLength(1001);
    expect(findings.reduce((sum, { count }) => sum + count, 0)).toBe(3000);
  });
});
