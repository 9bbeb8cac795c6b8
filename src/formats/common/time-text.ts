import { COLON, DOT } from '../../support/ascii.js';
import { MS_PER_DAY } from '../../support/units.js';
import { putByte, putDigits, putText } from './put-text.js';

/** The first time that ten digits of seconds cannot hold. */
export const TIME_LIMIT_MS = 1e13;

/** Whole microseconds, within what every format can write. */
export function microsecondsOf(timeMs: number): number {
  return timeMs > 0 ? Math.floor(Math.min(timeMs, TIME_LIMIT_MS - 1) * 1000 + 0.5) : 0;
}

function wholeMsOf(timeMs: number): number {
  return Math.floor(microsecondsOf(timeMs) / 1000);
}

/** `hh:mm:ss.sss`, or `hhmmss.sss`. */
export function putTimeOfDay(view: DataView, at: number, timeMs: number, colons: boolean): number {
  const wholeMs = wholeMsOf(timeMs);
  const ms = (wholeMs - Math.floor(wholeMs / MS_PER_DAY) * MS_PER_DAY) | 0;
  const seconds = (ms / 1000) | 0;
  at = putDigits(view, at, seconds / 3600, 2);
  if (colons) at = putByte(view, at, COLON);
  at = putDigits(view, at, ((seconds / 60) | 0) % 60, 2);
  if (colons) at = putByte(view, at, COLON);
  at = putDigits(view, at, seconds % 60, 2);
  at = putByte(view, at, DOT);
  return putDigits(view, at, ms % 1000, 3);
}

let lastDay = NaN;
let lastDateText = '';

/** `2024-05-06T07:08:09.010Z`. */
export function putIsoTime(view: DataView, at: number, timeMs: number): number {
  const day = Math.floor(wholeMsOf(timeMs) / MS_PER_DAY);
  if (day !== lastDay) {
    lastDay = day;
    lastDateText = new Date(day * MS_PER_DAY).toISOString().slice(0, 'yyyy-mm-ddT'.length);
  }
  at = putText(view, at, lastDateText);
  at = putTimeOfDay(view, at, timeMs, true);
  return putText(view, at, 'Z');
}
