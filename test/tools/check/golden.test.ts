import { expect, it } from 'vitest';
import * as n2k from '../../../pgn/index.js';
import { FindingList } from '../../../src/tools/check/finding.js';
import { type ComparisonOptions, GoldenComparison } from '../../../src/tools/check/golden/comparison.js';
import { altered, type Logged, message, voyage, within, without } from './voyage.js';

const GOLDEN = voyage();

function compared(log: Logged[], golden: Logged[], options: ComparisonOptions = {}) {
  const findings = new FindingList();
  const comparison = new GoldenComparison(findings.add, 'line', options);
  for (let index = 0; index < Math.max(log.length, golden.length); index++) {
    if (log[index]) comparison.addActual({ ...log[index], position: index + 1, atSeconds: null, nowMs: 0 });
    if (golden[index]) comparison.addExpected({ ...golden[index], position: index + 1 });
  }
  comparison.flush();
  return findings
    .all()
    .map(({ summary, pgn, count, examples }) => `${count} × ${pgn} ${summary}: ${examples[0].detail}`);
}

const pair = (definition: n2k.PgnDefinition, values: object, wanted: object, options?: ComparisonOptions) =>
  compared([message(0, definition, values)], [message(0, definition, wanted)], options);

it('shows the field, both values and the golden line', () => {
  const line = GOLDEN.findIndex(within(129026, 10)) + 1;
  expect(compared(altered(GOLDEN, within(129026, 10, 11), { sogMps: 5.5 }), GOLDEN)).toEqual([
    `4 × 129026 Values differ from the golden log: sogMps is 5.5, expected 5 (golden line ${line})`,
  ]);
});

it('finds its step again after missing or extra messages', () => {
  const shorter = without(GOLDEN, within(129025, 10, 20));
  expect(compared(shorter, GOLDEN)).toEqual([expect.stringMatching(/^100 × 129025 .* is missing/)]);
  expect(compared(GOLDEN, shorter)).toEqual([expect.stringMatching(/^100 × 129025 .* is not in the golden/)]);
  expect(compared(shorter, GOLDEN, { pgns: [127250] })).toEqual([]);
});

it('loses count of nothing when a whole stream is absent from a long log', () => {
  const golden = Array<Logged>(60_000).fill(GOLDEN[1]);
  expect(compared([], golden)).toEqual([expect.stringMatching(/^60000 × 129025 /)]);
});

it.each<[n2k.PgnDefinition, object, object, Record<string, number>, number]>([
  [n2k.cogSogPgn, { sid: 1, sogMps: 5.01 }, { sid: 2, sogMps: 5 }, {}, 0],
  [n2k.cogSogPgn, { sogMps: 5.02 }, { sogMps: 5 }, {}, 1],
  [n2k.cogSogPgn, { sogMps: 5.02 }, { sogMps: 5 }, { sogMps: 0.02 }, 0],
  [n2k.cogSogPgn, { sogMps: null }, { sogMps: 0 }, { sogMps: 1000 }, 1],
  [n2k.cogSogPgn, { sogMps: null }, { sogMps: 0 }, { sogMps: Infinity }, 0],
  [n2k.headingPgn, { headingRad: 6.283 }, { headingRad: 0.0001 }, { headingRad: 0.001 }, 0],
  [n2k.positionRapidPgn, { longitudeDeg: 180 }, { longitudeDeg: -179.9999999 }, {}, 0],
  [n2k.gnssPositionPgn, { satellitesUsed: 8 }, { satellitesUsed: 9 }, {}, 1],
])('applies tolerances: %#', (definition, values, wanted, tolerances, count) => {
  expect(pair(definition, values, wanted, { tolerances })).toHaveLength(count);
});

it('looks into repeating sets', () => {
  const sky = (snrDb: number) => ({ satellites: [{ prn: 1 }, { prn: 2, snrDb }] });
  expect(pair(n2k.satellitesInViewPgn, sky(40), sky(30))[0]).toContain(
    'satellites[1].snrDb is 40, expected 30',
  );
  expect(pair(n2k.satellitesInViewPgn, sky(40), {})[0]).toContain('satellites has 2 entries, expected 0');
});

it('compares the bytes of other PGNs', () => {
  const wind = (byte: number) => [{ ...GOLDEN[0], pgn: 130306, data: Uint8Array.of(byte) }];
  expect(compared(wind(1), wind(2))[0]).toContain('data is 01, expected 02');
});
