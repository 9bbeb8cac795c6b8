// Yacht Devices RAW, which Actisense calls RAW ASCII:
//   22:13:20.250 R 09F80123 01 02 03 04 05 06 07 08
import { codeOf, COLON, SPACE } from '../support/ascii.js';
import { type CanFrame, FRAME_BYTES } from '../n2k/frame.js';
import { MS_PER_DAY } from '../support/units.js';
import type { LineCursor } from './common/line-cursor.js';
import { putHexWord, putSeparatedHexBytes, putText, textOf } from './common/put-text.js';
import { HIGHEST_CAN_ID, type SkipCause, type TextFormat } from './common/record.js';
import { putTimeOfDay } from './common/time-text.js';
import { WrappingClock } from './common/wrapping-clock.js';

const RECEIVED = codeOf('R');
const TRANSMITTED = codeOf('T');

export interface YdRawLine {
  readonly frame: CanFrame;
  /** A gateway echoes as 'transmitted' what it has put on the bus. */
  readonly direction: 'received' | 'transmitted';
}

/** A full line with either direction, or a short one, which has no time and no direction. */
export type YdRawForm = YdRawLine['direction'] | 'short';

function putFrame(view: DataView, at: number, frame: CanFrame): number {
  at = putHexWord(view, at, frame.id);
  at = putSeparatedHexBytes(view, at, frame.data, SPACE, 0);
  return putText(view, at, '\r\n');
}

export function putYdRawLine(
  view: DataView,
  at: number,
  frame: CanFrame,
  timeMs: number,
  form: YdRawForm = 'received',
): number {
  if (form !== 'short')
    at = putText(view, putTimeOfDay(view, at, timeMs, true), form === 'received' ? ' R ' : ' T ');
  return putFrame(view, at, frame);
}

export function formatYdRawLine(frame: CanFrame, form: YdRawForm = 'short', timeMs: number = 0): string {
  return textOf((view) => putYdRawLine(view, 0, frame, timeMs, form));
}

function readDirection(line: LineCursor): YdRawLine['direction'] | null {
  line.skipSpaces();
  const direction = line.takeLetter(RECEIVED)
    ? 'received'
    : line.takeLetter(TRANSMITTED)
      ? 'transmitted'
      : null;
  return line.skipSpaces() ? direction : null;
}

function readFrame(line: LineCursor): CanFrame | SkipCause {
  const id = line.hex(8);
  const data = line.separatedHexBytes(SPACE);
  if (Number.isNaN(id) || !line.finished()) return 'unreadable line';
  if (id > HIGHEST_CAN_ID) return 'not an NMEA 2000 frame';
  return data.length > FRAME_BYTES ? 'wrong length' : { id, data };
}

/** A line that a gateway sends. */
export function parseYdRawLine(line: LineCursor): YdRawLine | null {
  if (Number.isNaN(line.timeOfDayMs())) return null;
  const direction = readDirection(line);
  const frame = readFrame(line);
  return direction === null || typeof frame === 'string' ? null : { frame, direction };
}

export const ydRaw: TextFormat = {
  kind: 'text',
  name: 'Yacht Devices RAW',
  createParser(sink) {
    const clock = new WrappingClock(MS_PER_DAY);
    return (line) => {
      const timeOfDayMs = line.peek(2) === COLON ? line.timeOfDayMs() : NaN;
      if (Number.isNaN(timeOfDayMs) || readDirection(line) === null) return 'unreadable line';
      const frame = readFrame(line);
      if (typeof frame === 'string') return frame;
      sink.frame(frame, clock.unwrap(timeOfDayMs));
      return null;
    };
  },
};
