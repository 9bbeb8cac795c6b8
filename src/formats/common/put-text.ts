// Numbers written as text straight into a buffer. Each `put` returns the offset after what it wrote.
import { ZERO } from '../../support/ascii.js';

function pairTable(count: number, textOf: (value: number) => string): Uint16Array {
  return Uint16Array.from({ length: count }, (_, value) => {
    const text = textOf(value).padStart(2, '0');
    return text.charCodeAt(0) | (text.charCodeAt(1) << 8);
  });
}

const HEX_PAIRS = pairTable(256, (value) => value.toString(16).toUpperCase());
const DECIMAL_PAIRS = pairTable(100, String);

export function putByte(view: DataView, at: number, code: number): number {
  view.setUint8(at, code);
  return at + 1;
}

export function putText(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}

export function putHexByte(view: DataView, at: number, value: number): number {
  view.setUint16(at, HEX_PAIRS[value & 0xff]!, true);
  return at + 2;
}

export function putHexDigit(view: DataView, at: number, value: number): number {
  return putByte(view, at, HEX_PAIRS[value & 0xf]! >> 8);
}

export function putHexWord(view: DataView, at: number, value: number): number {
  view.setInt32(at, HEX_PAIRS[value >>> 24]! | (HEX_PAIRS[(value >> 16) & 0xff]! << 16), true);
  view.setInt32(at + 4, HEX_PAIRS[(value >> 8) & 0xff]! | (HEX_PAIRS[value & 0xff]! << 16), true);
  return at + 8;
}

export function putHexBytes(view: DataView, at: number, data: Uint8Array): number {
  let index = 0;
  for (; index + 1 < data.length; index += 2, at += 4) {
    view.setInt32(at, HEX_PAIRS[data[index]!]! | (HEX_PAIRS[data[index + 1]!]! << 16), true);
  }
  return index < data.length ? putHexByte(view, at, data[index]!) : at;
}

/** Each byte after a separator. `caseBit` is 0 or LOWER_CASE. */
export function putSeparatedHexBytes(
  view: DataView,
  at: number,
  data: Uint8Array,
  separator: number,
  caseBit: number,
): number {
  const caseBits = caseBit | (caseBit << 8);
  for (let index = 0; index < data.length; index++, at += 3) {
    view.setUint8(at, separator);
    view.setUint16(at + 1, HEX_PAIRS[data[index]!]! | caseBits, true);
  }
  return at;
}

/** A whole number below 2^31, padded with zeros. */
export function putDigits(view: DataView, at: number, value: number, width: number): number {
  let rest = value | 0;
  let end = at + width;
  for (; end - at >= 2; end -= 2) {
    const higher = (rest / 100) | 0;
    view.setUint16(end - 2, DECIMAL_PAIRS[rest - higher * 100]!, true);
    rest = higher;
  }
  if (end > at) view.setUint8(at, ZERO + rest);
  return at + width;
}

export function putInteger(view: DataView, at: number, value: number): number {
  let width = 1;
  for (let limit = 10; value >= limit; limit *= 10) width++;
  return putDigits(view, at, value, width);
}

const scratch = Buffer.alloc(128);
const scratchView = new DataView(scratch.buffer, scratch.byteOffset, scratch.length);

/** What a `put` of one frame's line writes, as a string. */
export function textOf(put: (view: DataView) => number): string {
  return scratch.toString('latin1', 0, put(scratchView));
}
