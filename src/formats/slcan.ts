// SLCAN, the text of serial CAN adapters: T, the identifier, the length, the bytes, perhaps a timestamp.
//   T09F8012380102030405060708
import { type CanFrame, FRAME_BYTES } from '../n2k/frame.js';
import type { LineCursor } from './common/line-cursor.js';
import { putHexBytes, putHexDigit, putHexWord, putText, textOf } from './common/put-text.js';
import { HIGHEST_CAN_ID } from './common/record.js';

const TIMESTAMP_BYTES = 2;

export function formatSlcanLine({ id, data }: CanFrame): string {
  return textOf((view) => {
    let at = putHexWord(view, putText(view, 0, 'T'), id);
    at = putHexBytes(view, putHexDigit(view, at, data.length), data);
    return putText(view, at, '\r');
  });
}

/** Null for all but a data frame with a 29-bit identifier. */
export function parseSlcanLine(line: LineCursor): CanFrame | null {
  if (!line.takeText('T')) return null;
  const id = line.hex(8);
  const length = line.digits(1);
  const bytes = line.hexBytes();
  if (!(id <= HIGHEST_CAN_ID && length <= FRAME_BYTES) || line.at < line.end) return null;
  if (bytes.length === length) return { id, data: bytes };
  return bytes.length === length + TIMESTAMP_BYTES ? { id, data: bytes.slice(0, length) } : null;
}
