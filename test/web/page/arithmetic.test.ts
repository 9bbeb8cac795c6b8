import fc from 'fast-check';
import { expect, it } from 'vitest';
import { areOpposite, biasFromRuns } from '../../../src/web/page/commissioning/opposite-runs.js';
import { judgeSign } from '../../../src/web/page/commissioning/sign-check.js';
import { parseDecimal } from '../../../src/web/page/decimal.js';
import { spreadApart } from '../../../src/web/page/spread-apart.js';

it.each([
  ['1,5', 1.5],
  ['1.5', 1.5],
  [' −0,25 ', -0.25],
  [',5', 0.5],
  ['1.000,5', null],
  ['1,5,2', null],
  ['1 5', null],
  ['1e2', null],
  ['', null],
])('a decimal comma is no thousands mark: %j', (typed, value) => {
  expect(parseDecimal(typed)).toBe(value);
});

/** A boat whose antennas point `errorDeg` to port of its keel, in a current. */
function run(keelDeg: number, knots: number, errorDeg: number, eastKnots: number, northKnots: number) {
  const east = knots * Math.sin((keelDeg * Math.PI) / 180) + eastKnots;
  const north = knots * Math.cos((keelDeg * Math.PI) / 180) + northKnots;
  const courseDeg = (Math.atan2(east, north) * 180) / Math.PI;
  return { antennaHeadingDeg: keelDeg - errorDeg, courseDeg, speedKnots: Math.hypot(east, north) };
}

it('a current that also runs along the track stays out of the bias', () => {
  // The courses lie atan(1.5 / 6.5) = 13.0° and atan(1.5 / 3.5) = 23.2° off the keel: their mean is 5.1° wrong.
  expect(biasFromRuns(run(0, 5, 2, 1.5, 1.5), run(180, 5, 2, 1.5, 1.5))).toBeCloseTo(2, 6);
});

it('two runs give the bias on any heading, in any current, for any mounting', () => {
  const within = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true });
  fc.assert(
    fc.property(
      within(180),
      within(14),
      within(179),
      within(2),
      within(2),
      (keel, off, error, east, north) => {
        const runs = [
          run(keel, 6, error, east, north),
          run(keel + 180 + off, 6, error, east, north),
        ] as const;
        expect(areOpposite(...runs)).toBe(true);
        expect(biasFromRuns(...runs)).toBeCloseTo(error, 6);
      },
    ),
  );
});

it('two runs the same way are not opposite', () => {
  expect(areOpposite(run(359, 6, 0, 0, 0), run(1, 6, 0, 0, 0))).toBe(false);
});

it.each([
  ['right', [0, 0.1, 0, 0.1], [1, 1.1, 1, 1.1]],
  ['reversed', [2, 2.1, 2, 2.1], [1, 1.1, 1, 1.1]],
  ['unclear', [0, 0, 0, 0], [0.1, 0.1, 0.1, 0.1]],
  ['unclear', [-3, 3, -3, 3], [-2, 4, -2, 4]],
])('a move of weight shows a sign as %s', (verdict, before, after) => {
  expect(judgeSign(before, after).verdict).toBe(verdict);
});

it('markers of satellites at one place do not hide each other, and a lone one stays put', () => {
  const crowd = Array.from({ length: 12 }, () => ({ x: 90, y: 0 }));
  const points = spreadApart([{ x: -50, y: 0 }, ...crowd], 17, 92);
  expect(points[0]).toEqual({ x: -50, y: 0 });
  for (const [index, one] of points.entries()) {
    expect(Math.hypot(one.x, one.y)).toBeLessThan(93);
    for (const other of points.slice(index + 1))
      expect(Math.hypot(one.x - other.x, one.y - other.y)).toBeGreaterThan(16.5);
  }
});
