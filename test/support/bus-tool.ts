import type { N2kMessage } from '../../src/n2k/frame.js';
import { toHex } from './bytes.js';

/** A group function that sets fields, from pairs written in hex. Priority 8 keeps the priority. */
export const command = (pgn: number, pairs: string[], priority = 8) =>
  `01${pgnHex(pgn)}F${priority}${littleEndian(pairs.length, 1)}${pairs.join('')}`;

/** A group function that asks for a PGN: once, or at an interval, or with -2 at its default. */
export const request = (pgn: number, intervalMs = -1) =>
  `00${pgnHex(pgn)}${littleEndian(intervalMs, 4)}FFFF00`;

export const pgnHex = (pgn: number) => littleEndian(pgn, 3);

/** The pair that types text into installation description 2. */
export const typed = (text: string) =>
  `02${littleEndian(text.length + 2, 1)}01${toHex(Buffer.from(text, 'latin1'))}`;

function littleEndian(value: number, bytes: number) {
  return toHex(Uint8Array.from({ length: bytes }, (_, index) => value >> (8 * index)));
}

/** Each acknowledge among the messages, as `PGN: PGN error, interval or priority error [parameter errors]`. */
export const acknowledges = (messages: N2kMessage[]) =>
  messages
    .filter(({ pgn, data }) => pgn === 126208 && data[0] === 2)
    .map(({ data }) => {
      const codes = Array.from(
        { length: data[5] },
        (_, index) => (data[6 + (index >> 1)] >> (index % 2 ? 4 : 0)) & 15,
      );
      return `${Buffer.from(data).readUIntLE(1, 3)}: ${data[4] & 15}, ${data[4] >> 4} [${codes.join(' ')}]`;
    });
