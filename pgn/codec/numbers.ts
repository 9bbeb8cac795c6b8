import { OUT_OF_RANGE } from '../definition.js';
import type { Slot } from './slot.js';

const WORD = 2 ** 32;
/** From here up, every double is whole, and adding a half may round. */
const EXACT_HALVES = 2 ** 52;
const HIGHEST_WORD = 0x7fffffff;

/** The code that stands for a value. */
export function codeOf(slot: Slot, value: number | null | undefined): number {
  if (value === null && slot.kind !== 'identifier') return slot.notAvailable;
  const counts = (value ?? NaN) * slot.countsPerUnit;
  // Math.round branches on the fraction, which no processor can predict.
  const code = Math.abs(counts) < EXACT_HALVES ? Math.floor(counts + 0.5) : counts;
  return code >= slot.lowest && code <= slot.highest ? code : codeOfMisfit(slot, value, code);
}

function codeOfMisfit(slot: Slot, value: number | null | undefined, code: number): number {
  if (slot.kind === 'identifier') {
    throw new RangeError(`${slot.name} must be from 0 to ${slot.highest}, not ${value}`);
  }
  if (Number.isNaN(code)) return slot.notAvailable;
  // π and 2π lie between two counts, and displays drop the outer one.
  const inner = code > 0 ? code - 1 : code + 1;
  const limit = code > 0 ? slot.highest : slot.lowest;
  return Math.abs(code - limit) < 1 ? inner : slot.outOfRange;
}

/** The value that a code stands for. */
export function valueOf(slot: Slot, code: number): number | null {
  if (code > slot.highestCode) return code === slot.notAvailable ? null : OUT_OF_RANGE;
  if (slot.signed && code < -slot.notAvailable) return OUT_OF_RANGE;
  // Dividing by a whole number gives the decimal that was meant; multiplying by 0.01 may not.
  return slot.resolution < 1 ? code / slot.countsPerUnit : code * slot.resolution;
}

function mergeWord(data: Uint8Array, start: number, bytes: number, word: number): void {
  for (let index = 0; index < bytes; index++) data[start + index]! |= word >> (8 * index);
}

function readWord(data: Uint8Array, start: number, bytes: number): number {
  let word = 0;
  for (let index = 0; index < bytes; index++) word |= data[start + index]! << (8 * index);
  return word;
}

/** Writes into bits that are still zero. */
export function writeCode(slot: Slot, data: Uint8Array, base: number, code: number): void {
  const start = base + slot.byte;
  if (slot.bits !== 64) {
    mergeWord(data, start, slot.span, (code & slot.mask) << slot.shift);
  } else if (code > slot.highestCode) {
    mergeWord(data, start, 4, code === slot.notAvailable ? -1 : -2);
    mergeWord(data, start + 4, 4, HIGHEST_WORD);
  } else {
    const high = Math.floor(code / WORD);
    mergeWord(data, start, 4, (code - high * WORD) | 0);
    mergeWord(data, start + 4, 4, high | 0);
  }
}

/** The field must lie inside the data. */
export function readCode(slot: Slot, data: Uint8Array, base: number): number {
  const start = base + slot.byte;
  if (slot.bits === 64) {
    const low = readWord(data, start, 4);
    const high = readWord(data, start + 4, 4);
    if (high === HIGHEST_WORD) return low === -1 ? slot.notAvailable : slot.outOfRange;
    return high * WORD + (low >>> 0);
  }
  const unused = 32 - slot.bits;
  const leftAligned = readWord(data, start, slot.span) << (unused - slot.shift);
  return slot.signed ? leftAligned >> unused : leftAligned >>> unused;
}
