// For the formats of general CAN tools, which spell each part of a frame as a word or a cell of its own.
import { FRAME_BYTES } from '../../n2k/frame.js';
import { HIGHEST_CAN_ID, type RecordSink, type SkipCause } from './record.js';

const DIGITS = { 10: /^\d+$/, 16: /^(0x)?[\da-f]+$/i };

export interface FrameWords {
  readonly id: number;
  readonly isExtended: boolean;
  /** As the line states it. */
  readonly length: number;
}

/** NaN for a word that is no number, or has too few digits, as at the end of a cut line. */
export function numbersOf(words: readonly string[], base: 10 | 16, fewestDigits: number = 1): number[] {
  return words.map((word) =>
    word.length >= fewestDigits && DIGITS[base].test(word) ? parseInt(word, base) : NaN,
  );
}

/** Hands a frame to the sink, or says why these numbers are none. */
export function giveFrame(
  sink: RecordSink,
  { id, isExtended, length }: FrameWords,
  bytes: readonly number[],
  timeMs: number,
): SkipCause | null {
  if (Number.isNaN(id + length + timeMs) || !bytes.every((byte) => byte <= 0xff)) return 'unreadable line';
  if (bytes.length !== length) return 'wrong length';
  if (!isExtended || id > HIGHEST_CAN_ID || length > FRAME_BYTES) return 'not an NMEA 2000 frame';
  sink.frame({ id, data: Uint8Array.from(bytes) }, timeMs);
  return null;
}
