import {
  asciiText,
  hexDigit,
  hexPair,
  isCapital,
  isDigit,
  MINUS,
  PLUS,
  SPACE,
  ZERO,
} from '../../support/ascii.js';
import { TILT, type SentenceDescription } from './definition.js';

export interface Tss1Message {
  readonly type: 'TSS1';
  readonly horizontalAccelerationMps2: number;
  readonly verticalAccelerationMps2: number;
  readonly heaveM: number;
  readonly status: string;
  readonly rollDeg: number;
  readonly pitchDeg: number;
}

export const TSS1: SentenceDescription<Tss1Message> = {
  type: 'TSS1',
  description: 'Heave, roll and pitch in fixed columns, after a colon',
  note: 'It has no checksum, so only its shape is checked.',
  fields: {
    horizontalAccelerationMps2: 'Horizontal acceleration',
    verticalAccelerationMps2: 'Vertical acceleration',
    heaveM: 'Heave',
    status:
      'F settled, h still settling; other makers use capitals for settled and small letters for settling',
    ...TILT,
  },
};

/** x is a hexadecimal digit, s a sign, d a digit and q the status. */
const SHAPE = ':xxxxxx sddddqsdddd sdddd';
export const TSS1_BYTES = SHAPE.length;

function fits(byte: number, kind: string): boolean {
  switch (kind) {
    case 'x':
      return hexDigit(byte) >= 0;
    case 's':
      return byte === SPACE || byte === MINUS || byte === PLUS;
    case 'd':
      return isDigit(byte);
    case 'q':
      return isCapital(byte & ~0x20) || String.fromCharCode(byte) === '?';
    default:
      return byte === kind.charCodeAt(0);
  }
}

/** How many bytes from `start` have the shape of TSS1. */
export function matchTss1(bytes: Uint8Array, start: number, end: number): number {
  const limit = Math.min(TSS1_BYTES, end - start);
  let count = 0;
  while (count < limit && fits(bytes[start + count]!, SHAPE[count]!)) count++;
  return count;
}

function hundredths(bytes: Uint8Array, signAt: number): number {
  let value = 0;
  for (let at = signAt + 1; at <= signAt + 4; at++) value = value * 10 + bytes[at]! - ZERO;
  return (bytes[signAt] === MINUS ? 0 - value : value) / 100;
}

export function readTss1(bytes: Uint8Array, start: number): Tss1Message {
  const vertical = ((hexPair(bytes, start + 3) << 24) >> 16) | hexPair(bytes, start + 5);
  return {
    type: 'TSS1',
    horizontalAccelerationMps2: (hexPair(bytes, start + 1) * 383) / 10_000,
    verticalAccelerationMps2: vertical / 1600,
    heaveM: hundredths(bytes, start + 8),
    status: asciiText(bytes, start + 13, start + 14),
    rollDeg: hundredths(bytes, start + 14),
    pitchDeg: hundredths(bytes, start + 20),
  };
}
