import { CR, LF } from '../../support/ascii.js';
import { decodeBlock } from '../binary/index.js';
import type { DiscardCause } from './discard.js';
import type { ForeignFraming } from './foreign-frames.js';
import { BLOCK_HEADER_BYTES, BLOCK_MARK, BLOCK_TRAILER_BYTES, blockChecksum } from './frames.js';
import { LONGEST_BLOCK_BYTES } from './limits.js';
import { INCOMPLETE, NO_MATCH, type ScanInput } from './scan-input.js';

const uint16 = (bytes: Uint8Array, at: number): number => bytes[at]! | (bytes[at + 1]! << 8);

export function scanBlock(input: ScanInput, start: number): number {
  const { bytes, end } = input;
  const dataStart = start + BLOCK_HEADER_BYTES;
  if (dataStart > end) return input.noMoreData ? dropBlock(input, 'cut', start, '$BIN') : INCOMPLETE;
  const id = uint16(bytes, start + 4);
  const length = uint16(bytes, start + 6);
  if (length > LONGEST_BLOCK_BYTES) return dropBlock(input, 'too-long', start, `Bin${id} of ${length} bytes`);
  const dataEnd = dataStart + length;
  const next = dataEnd + BLOCK_TRAILER_BYTES;
  if (next > end) return input.noMoreData ? dropBlock(input, 'cut', start, `Bin${id}`) : INCOMPLETE;
  const isSound =
    bytes[next - 2] === CR &&
    bytes[next - 1] === LF &&
    uint16(bytes, dataEnd) === blockChecksum(bytes, dataStart, dataEnd);
  if (!isSound) return dropBlock(input, 'bad-checksum', start, `Bin${id}`);
  const data = bytes.slice(dataStart, dataEnd);
  const result = decodeBlock(id, data);
  if (result.kind === 'impossible-value')
    return input.discard('bad-value', start, next, `Bin${id}: ${result.reason}`);
  return input.deliver(
    result.kind === 'decoded' ? result.message : { type: 'unknown-block', id, data },
    start,
    next,
  );
}

export function scanForeignFrame(input: ScanInput, framing: ForeignFraming, start: number): number {
  const { bytes, end } = input;
  if (start + 1 < end && !framing.beginsWith(bytes[start + 1]!)) return NO_MATCH;
  if (start + framing.headerBytes > end) return INCOMPLETE;
  const length = framing.frameBytes(bytes, start);
  if (length > LONGEST_BLOCK_BYTES) return NO_MATCH;
  if (start + length > end) return INCOMPLETE;
  if (!framing.isSound(bytes.subarray(start, start + length))) return NO_MATCH;
  input.discard(framing.cause, start, start + length, null);
  input.gap.close();
  return start + length;
}

/** Consumes the mark alone: the length may be false, and later messages may lie within it. */
function dropBlock(input: ScanInput, cause: DiscardCause, start: number, detail: string): number {
  return input.discard(cause, start, start + BLOCK_MARK.length, detail, true);
}
