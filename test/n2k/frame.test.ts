import { expect, it } from 'vitest';
import { canIdOf, headerOf } from '../../src/n2k/frame.js';

it.each([
  [0x09f80123, { pgn: 129025, priority: 2, src: 0x23, dst: 255 }],
  [0x18ea2301, { pgn: 59904, priority: 6, src: 0x01, dst: 0x23 }],
  [0x0ded0cfe, { pgn: 126208, priority: 3, src: 0xfe, dst: 0x0c }],
])('identifier %d and its header map to each other', (id, header) => {
  expect(headerOf(id)).toEqual(header);
  expect(canIdOf(header)).toBe(id);
});
