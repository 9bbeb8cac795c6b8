import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as n2k from '../../../pgn/index.js';
import {
  type ComparedPair,
  type ComparisonSettings,
  SourceComparison,
} from '../../../src/health/sources/comparison.js';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { BusLogReader } from '../../../src/logs/bus/reader.js';
import { capturePath, captures, describeWith } from '../../support/needs.js';
import { type Logged, merged, message } from '../../tools/check/voyage.js';

const METRES_PER_DEGREE = 111_195;
const rad = (degrees: number) => (degrees * Math.PI) / 180;
const nameOf = ({ quantity, addresses }: ComparedPair) => `${quantity} ${addresses.join(' ')}`;

type Say = (seconds: number) => [n2k.PgnDefinition, object];

const sends = (src: number, say: Say, { from = 0, to = 60, everyMs = 200 } = {}) =>
  Array.from({ length: ((to - from) * 1000) / everyMs }, (_, index) => {
    const seconds = from + (index * everyMs) / 1000;
    return message(seconds, ...say(seconds), { src });
  });
const north =
  (metres: (seconds: number) => number): Say =>
  (seconds) => [
    n2k.positionRapidPgn,
    { latitudeDeg: 54 + metres(seconds) / METRES_PER_DEGREE, longitudeDeg: 10 },
  ];
const heading =
  (degrees: (seconds: number) => number, more = {}): Say =>
  (seconds) => [n2k.headingPgn, { headingRad: rad((degrees(seconds) + 720) % 360), reference: 0, ...more }];
const magnetic = (degrees: number, more = {}) => heading(() => degrees, { reference: 1, ...more });
const variation =
  (degrees: number): Say =>
  () => [n2k.magneticVariationPgn, { variationRad: rad(degrees) }];

function compare(log: Logged[], settings?: ComparisonSettings) {
  const comparison = new SourceComparison(settings);
  const [compared, found] = [new Set<string>(), new Set<string>()];
  let nowMs = 0;
  for (const logged of log) {
    nowMs = Math.max(nowMs, logged.timeMs!);
    if (!comparison.observe(logged, nowMs)) continue;
    for (const pair of comparison.comparedPairs(nowMs)) compared.add(nameOf(pair));
    for (const pair of comparison.disagreements(nowMs)) found.add(nameOf(pair));
  }
  return {
    comparison,
    nowMs,
    compared: [...compared].sort(),
    found: [...found].sort(),
    last: comparison.disagreements(nowMs),
  };
}

const STILL = sends(
  1,
  north(() => 0),
);
const EAST = sends(
  1,
  heading(() => 90),
);

it.each<[string, Logged[][]]>([
  [
    'antennas at bow and stern',
    [
      STILL,
      sends(
        2,
        north(() => 60),
      ),
    ],
  ],
  [
    'a slow, late source at 50 knots',
    [
      sends(
        1,
        north((s) => 26 * s),
      ),
      sends(
        2,
        north((s) => 26 * (s - 2) - 40),
        { everyMs: 2500 },
      ),
    ],
  ],
  [
    'a position that is off for 3 s',
    [
      STILL,
      sends(
        2,
        north((s) => (s % 10 < 3 ? 500 : 0)),
      ),
    ],
  ],
  [
    'a source that stops while the boat sails on',
    [
      sends(
        1,
        north((s) => 20 * s),
      ),
      sends(
        2,
        north((s) => 20 * s),
        { to: 10 },
      ),
    ],
  ],
  [
    'headings either side of north',
    [
      sends(
        1,
        heading(() => 358),
      ),
      sends(
        2,
        heading(() => 3),
      ),
    ],
  ],
  [
    'a damped compass in a tight circle',
    [
      sends(
        1,
        heading((s) => 12 * s),
      ),
      sends(
        2,
        heading((s) => 12 * (s - 2)),
      ),
    ],
  ],
  ['a variation of 25° W from a third device', [EAST, sends(2, magnetic(115)), sends(3, variation(-25))]],
  ['a variation in the heading itself', [EAST, sends(2, magnetic(65, { variationRad: rad(25) }))]],
  [
    'a compass with an outdated variation',
    [EAST, sends(1, variation(-25)), sends(2, magnetic(115)), sends(2, variation(0))],
  ],
  ['a stated deviation', [EAST, sends(2, magnetic(70, { deviationRad: rad(20), variationRad: 0 }))]],
  ['true and magnetic heading in turn', [EAST, sends(1, magnetic(120)), sends(2, magnetic(120))]],
  [
    'a magnetic compass that passes a ship',
    [
      sends(1, magnetic(90)),
      sends(
        2,
        heading((s) => (s < 20 ? 130 : 90), { reference: 1 }),
      ),
    ],
  ],
])('compares, and is quiet about, %s', (_name, parts) => {
  const { compared, found } = compare(merged(...parts));
  expect([compared.length, found]).toEqual([1, []]);
});

it.each<[string, Logged[][]]>([
  ['true with magnetic heading while nobody gives the variation', [EAST, sends(2, magnetic(130))]],
  [
    'a position of 0° N 0° E',
    [STILL, sends(2, () => [n2k.positionRapidPgn, { latitudeDeg: 0, longitudeDeg: 0 }])],
  ],
  [
    'a position whose source says "no fix"',
    [
      STILL,
      sends(2, () => [n2k.gnssPositionPgn, { method: 0, stations: [] }]),
      sends(
        2,
        north(() => 900),
      ),
    ],
  ],
  [
    'a heading that is not available',
    [
      EAST,
      sends(
        2,
        heading(() => 0, { headingRad: null }),
      ),
    ],
  ],
])('does not compare %s', (_name, parts) => {
  expect(compare(merged(...parts)).compared).toEqual([]);
});

it.each<[string, Logged[][], string[]]>([
  [
    'a position 150 m off',
    [
      STILL,
      sends(
        2,
        north(() => 150),
      ),
    ],
    ['position 1 2'],
  ],
  [
    'a frozen position',
    [
      sends(
        1,
        north((s) => 5 * s),
      ),
      sends(
        2,
        north(() => 0),
      ),
    ],
    ['position 1 2'],
  ],
  [
    'a position that leaps about',
    [
      STILL,
      sends(
        2,
        north((s) => 1000 + 3000 * (Math.floor(s) % 2)),
      ),
    ],
    ['position 1 2'],
  ],
  [
    'the odd one of three',
    [
      EAST,
      sends(
        2,
        heading(() => 105),
      ),
      sends(
        3,
        heading(() => 91),
      ),
    ],
    ['heading 1 2', 'heading 2 3'],
  ],
  [
    'a variation applied the wrong way',
    [EAST, sends(2, magnetic(100, { variationRad: rad(10) }))],
    ['heading 1 2'],
  ],
])('finds %s', (_name, parts, expected) => {
  expect(compare(merged(...parts)).found).toEqual(expected);
});

it('takes the distance between the antennas of a ship', () => {
  expect(
    compare(
      merged(
        STILL,
        sends(
          2,
          north(() => 250),
        ),
      ),
      { antennaDistanceM: 250 },
    ).found,
  ).toEqual([]);
});

it('ends a disagreement after 5 s of agreement, or 10 s of silence', () => {
  const mendedAt = (seconds: number) =>
    compare(
      merged(
        STILL,
        sends(
          2,
          north((s) => (s < seconds ? 500 : 0)),
        ),
      ),
    );
  expect(mendedAt(57).last).toMatchObject([{ apartM: expect.closeTo(500, 0), allowedM: 80 }]);
  expect(mendedAt(50)).toMatchObject({ found: ['position 1 2'], last: [] });
  const { comparison, nowMs } = mendedAt(60);
  expect([5000, 11_000].map((laterMs) => comparison.disagreements(nowMs + laterMs).length)).toEqual([1, 0]);
});

it('holds 32 sources, and gives the place of a silent one to another', () => {
  const crowd = Array.from({ length: 200 }, (_, index) =>
    sends(
      index + 10,
      north(() => 0),
      { to: 3, everyMs: 1000 },
    ),
  );
  expect(compare(merged(...crowd)).compared).toHaveLength((32 * 31) / 2);
  const later = [1, 2].map((src) =>
    sends(
      src,
      north(() => 500 * src),
      { from: 4 },
    ),
  );
  expect(compare(merged(...crowd, ...later)).last.map(nameOf)).toEqual(['position 1 2']);
});

it('gives only finite figures for any bytes', () => {
  const heard = fc.record({
    pgn: fc.constantFrom(127250, 127258, 129025, 129029),
    src: fc.nat(2),
    data: fc.uint8Array({ maxLength: 50, size: 'max' }),
  });
  fc.assert(
    fc.property(fc.array(heard, { maxLength: 80, size: 'max' }), (log) => {
      const { comparison, nowMs } = compare(
        log.map((one, index) => ({ ...one, priority: 2, dst: 255, timeMs: index * 300 })),
      );
      expect(JSON.stringify(comparison.comparedPairs(nowMs))).not.toContain('null');
    }),
  );
});

describeWith([captures], 'boats with several sources', () => {
  function messagesIn(name: string) {
    const bytes = readFileSync(capturePath(name));
    const head = bytes.subarray(0, 65_536);
    const log: Logged[] = [];
    const reader = new BusLogReader(detectBusFormat(head)!, head, {
      onMessage: (one, timeMs) => void log.push({ ...one, timeMs }),
    });
    reader.push(bytes);
    reader.end();
    return log;
  }
  /** The log over and over, on an even clock, for more than a minute. */
  const repeated = (log: Logged[], seconds: number) =>
    Array.from({ length: 6 }, () => log)
      .flat()
      .map((one, index) => ({ ...one, timeMs: (index * seconds * 1000) / log.length }));
  const FURUNO = ['heading 11 35', 'position 11 150', 'position 11 35', 'position 35 150'];

  it.each([
    ['actisense/actisense_n2kascii_20221028_10s.txt', FURUNO],
    ['ydraw/actisense_rawascii_20221028_10s.txt', FURUNO],
    ['canboat/dirona-actisense-serial.raw', ['heading 7 105', 'position 7 33']],
    ['../further/00090013.DAT', ['heading 11 128']],
    ['other/can0-1.pcap', ['heading 23 128', 'position 0 127', 'position 21 28', 'position 31 127']],
  ])('is quiet about %s', (name, pairs) => {
    expect(compare(messagesIn(`bus/${name}`))).toMatchObject({
      compared: expect.arrayContaining(pairs),
      found: [],
    });
  });

  // Two of these logs end before a magnetic compass is blamed. The first has 82.8° true
  // beside 124.5° magnetic at 15° W, and the second has 79.2° beside 229.1°, both magnetic.
  it.each([
    ['canboat/dirona-actisense-serial.raw', 18, [27]],
    ['other/can0-1.pcap', 13, [150]],
    ['actisense/actisense_n2kascii_20221028_10s.txt', 14, []],
  ])('finds only the compasses that are really off when %s goes on for longer', (name, seconds, degrees) => {
    const { found, last } = compare(repeated(messagesIn(`bus/${name}`), seconds));
    expect(found).toHaveLength(degrees.length);
    expect(last).toMatchObject(degrees.map((apart) => ({ apartDeg: expect.closeTo(apart, -0.5) })));
  });

  it('finds headings 30° apart and positions 1.1 km apart', () => {
    expect(compare(messagesIn('../cases/bus/two-sources-disagree.log')).last).toMatchObject([
      { addresses: [35, 36], apartM: expect.closeTo(0.01 * METRES_PER_DEGREE, -1) },
      { addresses: [35, 36], apartDeg: expect.closeTo(30, 1) },
    ]);
  });
});
