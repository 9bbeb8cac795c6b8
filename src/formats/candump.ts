// Every layout that can-utils' candump prints:
//   (1700000000.250000) can0 09F80123#0102030405060708
//   (2023-11-14 22:13:20.250000)  can0  09F80123   [8]  01 02 03 04 05 06 07 08
//   <0x09f80123> [8] 01 02 03 04 05 06 07 08
import { codeOf, HASH, LF, SPACE } from '../support/ascii.js';
import { type CanFrame, FRAME_BYTES } from '../n2k/frame.js';
import { LineCursor } from './common/line-cursor.js';
import { putByte, putDigits, putHexBytes, putHexWord, putText, textOf } from './common/put-text.js';
import { HIGHEST_CAN_ID, type SkipCause, type TextFormat } from './common/record.js';
import { microsecondsOf } from './common/time-text.js';

const OPEN = codeOf('(');
const CLOSE = codeOf(')');
const OPEN_LENGTH = codeOf('[');
const CLOSE_LENGTH = codeOf(']');
const RECEIVED = codeOf('R');
const TRANSMITTED = codeOf('T');
const QUOTE = codeOf("'");

/** The start of a line, kept because the frames of one epoch share their time. */
const BLANK_PREFIX = '(0000000000.000000) can0 ';
const prefix = new DataView(new ArrayBuffer(BLANK_PREFIX.length));
putText(prefix, 0, BLANK_PREFIX);
let prefixTimeMs = NaN;

function setPrefix(timeMs: number): void {
  const microseconds = microsecondsOf(timeMs);
  const seconds = Math.floor(microseconds / 1e6);
  const millions = Math.floor(seconds / 1e6);
  let at = putDigits(prefix, '('.length, millions, 4);
  at = putDigits(prefix, at, seconds - millions * 1e6, 6);
  putDigits(prefix, at + '.'.length, microseconds - seconds * 1e6, 6);
  prefixTimeMs = timeMs;
}

export function putCandumpLine(view: DataView, at: number, frame: CanFrame, timeMs: number): number {
  if (timeMs !== prefixTimeMs) setPrefix(timeMs);
  // Eight characters at a time. Text is never a NaN, so it passes through a float unchanged.
  view.setFloat64(at, prefix.getFloat64(0, true), true);
  view.setFloat64(at + 8, prefix.getFloat64(8, true), true);
  view.setFloat64(at + 16, prefix.getFloat64(16, true), true);
  at = putByte(view, at + 24, SPACE);
  at = putHexWord(view, at, frame.id);
  at = putByte(view, at, HASH);
  at = putHexBytes(view, at, frame.data);
  return putByte(view, at, LF);
}

/** One `candump -l` line, with its line end. */
export function formatCandumpLine(frame: CanFrame, timeMs: number): string {
  return textOf((view) => putCandumpLine(view, 0, frame, timeMs));
}

function readTime(line: LineCursor): number | null {
  if (!line.take(OPEN)) return null;
  const timeMs = line.startsWithDate() ? line.dateTimeMs() : line.secondsAsMs();
  return line.takeSeparator(CLOSE) ? timeMs : NaN;
}

function readCompactData(line: LineCursor): Uint8Array | SkipCause {
  const isFdOrRemote = line.take(HASH) || line.takeLetter(RECEIVED);
  if (isFdOrRemote) return 'not an NMEA 2000 frame';
  const data = line.hexBytes();
  if (line.skipSpaces() && !line.take(RECEIVED)) line.take(TRANSMITTED);
  if (!line.finished()) return 'unreadable line';
  return data.length > FRAME_BYTES ? 'wrong length' : data;
}

function readColumnData(line: LineCursor): Uint8Array | SkipCause {
  line.skipSpaces();
  const length = line.take(OPEN_LENGTH) ? line.integer() : NaN;
  if (Number.isNaN(length) || !line.take(CLOSE_LENGTH)) return 'unreadable line';
  const data = line.separatedHexBytes(SPACE);
  if (!line.finished() && !line.take(QUOTE)) {
    return /remote request|ERRORFRAME/.test(line.text()) ? 'not an NMEA 2000 frame' : 'unreadable line';
  }
  if (length > FRAME_BYTES) return 'not an NMEA 2000 frame';
  return data.length === length ? data : 'wrong length';
}

function readFrame(line: LineCursor, bracketed: boolean): CanFrame | SkipCause {
  // `candump -x` adds the direction and two flags.
  if (line.takeText('RX ') || line.takeText('TX ')) {
    line.skipWord();
    line.skipWord();
  }
  const id = line.hex(8);
  const isStandardId = Number.isNaN(id);
  if (isStandardId && Number.isNaN(line.hex(3))) return 'unreadable line';
  if (bracketed) line.takeText('>');
  const data = line.take(HASH) ? readCompactData(line) : readColumnData(line);
  if (typeof data === 'string') return data;
  return id <= HIGHEST_CAN_ID ? { id, data } : 'not an NMEA 2000 frame';
}

/** `-t d` (since the last frame) looks like `-t z` (since the first), but its times keep falling back. */
function hasDeltaTimes(sample: readonly string[]): boolean {
  const times = sample.flatMap((text) => /^\((\d{1,3}\.\d+)\)/.exec(text)?.[1] ?? []).map(Number);
  const rises = times.filter((time, index) => time > (times[index - 1] ?? Infinity)).length;
  const falls = times.filter((time, index) => time < (times[index - 1] ?? 0)).length;
  return falls > rises / 5;
}

export const candump: TextFormat = {
  kind: 'text',
  name: 'candump',
  createParser(sink, sample) {
    const timesAreDeltas = hasDeltaTimes(sample);
    let elapsedMs = 0;
    let interfaceName = '';
    return (line) => {
      let timeMs = readTime(line);
      if (Number.isNaN(timeMs)) return 'unreadable line';
      const bracketed = line.takeText('<0x');
      interfaceName = bracketed ? '' : line.word(interfaceName);
      sink.setInterface?.(interfaceName);
      const frame = readFrame(line, bracketed);
      if (timesAreDeltas && timeMs !== null && frame !== 'unreadable line') timeMs = elapsedMs += timeMs;
      // Old versions begin with a line about the socket.
      if (typeof frame === 'string') return line.text().includes('family = ') ? null : frame;
      sink.frame(frame, timeMs);
      return null;
    };
  },
};
