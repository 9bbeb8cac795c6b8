import { CR, LF } from '../../support/ascii.js';

/** The J that commands start with, and that nothing from a receiver does. */
export const COMMAND_LETTER = 0x4a;
export const BLOCK_MARK = '$BIN';
/** The mark, the block's number and the length of its data. */
export const BLOCK_HEADER_BYTES = 8;
/** The checksum, CR and LF. */
export const BLOCK_TRAILER_BYTES = 4;

export function sentenceChecksum(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum ^= bytes[at]!;
  return sum;
}

/** Real receivers sum the data alone, though the manual includes the header for some blocks. */
export function blockChecksum(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at]!;
  return sum & 0xffff;
}

/** A whole line, with checksum and CRLF, from the text between `$` and `*`. */
export function frameSentence(body: string): string {
  let sum = 0;
  for (let index = 0; index < body.length; index++) sum ^= body.charCodeAt(index);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** A whole `$BIN` frame around a block's data. */
export function frameBlock(id: number, data: Uint8Array): Uint8Array {
  const dataEnd = BLOCK_HEADER_BYTES + data.length;
  const frame = new Uint8Array(dataEnd + BLOCK_TRAILER_BYTES);
  const view = new DataView(frame.buffer);
  frame.set(new TextEncoder().encode(BLOCK_MARK));
  view.setUint16(4, id, true);
  view.setUint16(6, data.length, true);
  frame.set(data, BLOCK_HEADER_BYTES);
  view.setUint16(dataEnd, blockChecksum(data, 0, data.length), true);
  frame.set([CR, LF], dataEnd + 2);
  return frame;
}
