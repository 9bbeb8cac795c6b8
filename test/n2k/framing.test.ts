import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import { framingOf } from '../../src/n2k/framing.js';

const require = createRequire(createRequire(import.meta.url).resolve('@canboat/canboatjs'));
const PGNs = require('@canboat/ts-pgns').getAllPGNs();

it("frames every PGN as canboat's database does", () => {
  const typed = PGNs.filter(({ Type }) => Type === 'Single' || Type === 'Fast');
  expect(typed.length).toBeGreaterThan(400);
  expect(typed.filter(({ PGN, Type }) => framingOf(PGN) !== Type.toLowerCase())).toEqual([]);
});

it('takes no standard PGN for a fast packet unless canboat does', () => {
  const fast = new Set(PGNs.filter(({ Type }) => Type === 'Fast').map(({ PGN }) => PGN));
  const mixedRange = Array.from({ length: 130816 - 126976 }, (_, index) => 126976 + index);
  expect(mixedRange.filter((pgn) => framingOf(pgn) === 'fast' && !fast.has(pgn))).toEqual([]);
});

it.each([
  [65535, 'single'],
  [131071, 'fast'],
  [262400, 'single'],
])('frames the unlisted PGN %d by its range', (pgn, framing) => {
  expect(framingOf(pgn)).toBe(framing);
});
