import { expect, it } from 'vitest';
import { spansOf } from '../../../src/receiver/binary/field.js';
import { BLOCKS, decodeBlock } from '../../../src/receiver/binary/index.js';
import { decoded, join, pack, zeros } from './blocks.js';

// The whole frame's length from the end of each C structure, which counts 8 bytes of header and 4 of trailer.
// prettier-ignore
const FRAME_LENGTHS = {
  1: 64, 2: 28, 3: 128, 5: 84, 6: 24, 16: 324, 19: 388, 22: 64, 32: 64, 34: 44, 35: 140, 36: 348, 42: 64, 44: 68,
  45: 140, 62: 52, 65: 80, 66: 364, 69: 312, 76: 460, 80: 52, 89: 92, 92: 64, 93: 68, 94: 108, 95: 140, 96: 312,
  97: 40, 98: 80, 99: 316, 100: 272, 122: 92, 209: 344, 309: 504,
};

it('has each block of the manual once, at its stated length', () => {
  expect(BLOCKS.map(({ id, length }) => [String(id), length + 12])).toEqual(Object.entries(FRAME_LENGTHS));
});

it.each(BLOCKS)('Bin$id accounts for every byte of its length and no other', ({ layout, length }) => {
  const covered = spansOf(layout()).flatMap(({ offset, bytes }) =>
    Array.from({ length: bytes }, (_, index) => offset + index),
  );
  expect([...new Set(covered)].sort((a, b) => a - b)).toEqual([...Array(length).keys()]);
});

it('tells an unknown block from one of the wrong length', () => {
  expect(decodeBlock(4, zeros(40))).toEqual({ kind: 'unknown-id' });
  expect(decodeBlock(1, zeros(51))).toEqual({ kind: 'wrong-length', expectedLength: 52 });
  expect(decodeBlock(1, zeros(53))).toEqual({ kind: 'wrong-length', expectedLength: 52 });
});

it('reads data that lies at an odd place in a larger buffer', () => {
  const stream = join(zeros(3), pack('dHH', 12.5, 2400, 0), zeros(5));
  expect(decoded(6, stream.subarray(3, 15))).toEqual({
    type: 'Bin6',
    gpsWeek: 2400,
    timeOfWeekSeconds: 12.5,
  });
});
