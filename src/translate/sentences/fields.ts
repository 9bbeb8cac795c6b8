// The fields of NMEA 0183 sentences. What is unknown, or too large for its field, is empty.
import type { Position } from '../../nav/state.js';
import { frameSentence } from '../../receiver/framing/frames.js';
import { MS_PER_DAY, RAD_PER_DEG, SECONDS_PER_DAY } from '../../support/units.js';

/** With `$`, the checksum, CR and LF. */
export const LONGEST_SENTENCE = 82;

export interface Decimals {
  /** Of latitude and longitude. */
  readonly minutes: number;
  readonly others: number;
}

/** Five decimals of a minute are 2 cm. The ranges of the fields are such that the last of these always fits. */
const FINEST_FIRST: readonly Decimals[] = [
  { minutes: 5, others: 2 },
  { minutes: 5, others: 1 },
  { minutes: 4, others: 1 },
  { minutes: 4, others: 0 },
];

export function sentence(...fields: string[]): string {
  return frameSentence(fields.join(','));
}

/** The sentence with as many decimals as its length allows. */
export function fitted(fieldsWith: (decimals: Decimals) => string[]): string {
  let line = '';
  for (const decimals of FINEST_FIRST) {
    line = sentence(...fieldsWith(decimals));
    if (line.length <= LONGEST_SENTENCE) break;
  }
  return line;
}

/** With `digits` before the point at most. */
export function decimal(value: number | null | undefined, digits: number, decimals: number): string {
  const scale = 10 ** decimals;
  const rounded = Math.round((value ?? NaN) * scale) / scale;
  return Math.abs(rounded) < 10 ** digits ? rounded.toFixed(decimals) : '';
}

/** Not negative, and padded with zeros. */
export function whole(value: number | null, digits: number): string {
  const text = value !== null && value >= 0 ? decimal(value, digits, 0) : '';
  return text && text.padStart(digits, '0');
}

/** In degrees, below 360. */
export function bearing(angleRad: number | null | undefined, decimals = 2): string {
  const text = decimal((angleRad ?? NaN) / RAD_PER_DEG, 3, decimals);
  return Number(text) === 360 ? decimal(0, 1, decimals) : text;
}

/** Degrees, then E or W. */
export function eastOrWest(angleRad: number | null | undefined, decimals = 2): string[] {
  const degrees = (angleRad ?? NaN) / RAD_PER_DEG;
  const text = decimal(Math.abs(degrees), 3, decimals);
  return [text, text && (degrees < 0 ? 'W' : 'E')];
}

function degreesAndMinutes(degrees: number, digits: number, decimals: number): string {
  // Rounded first, so that 59.999999′ carries into the degrees.
  const stepsPerDegree = 60 * 10 ** decimals;
  const steps = Math.round(Math.abs(degrees) * stepsPerDegree);
  const minutes = ((steps % stepsPerDegree) / 10 ** decimals).toFixed(decimals);
  return whole(Math.floor(steps / stepsPerDegree), digits) + minutes.padStart(decimals + 3, '0');
}

export function coordinates(position: Position | null, decimals: number): string[] {
  if (position === null) return ['', '', '', ''];
  const { latitudeDeg, longitudeDeg } = position;
  if (!(Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 180)) return ['', '', '', ''];
  return [
    degreesAndMinutes(latitudeDeg, 2, decimals),
    latitudeDeg < 0 ? 'S' : 'N',
    degreesAndMinutes(longitudeDeg, 3, decimals),
    longitudeDeg < 0 ? 'W' : 'E',
  ];
}

/** `hhmmss.ss`. Rounding up could carry it into a day that its date does not name. */
export function timeOfDay(utcSeconds: number | null): string {
  if (utcSeconds === null) return '';
  const hundredths = Math.floor(utcSeconds * 100 + 0.01);
  // The last minute holds a leap second.
  const minutes = Math.min(Math.floor(hundredths / 6000), SECONDS_PER_DAY / 60 - 1);
  const seconds = ((hundredths - minutes * 6000) / 100).toFixed(2).padStart(5, '0');
  return whole(Math.floor(minutes / 60), 2) + whole(minutes % 60, 2) + seconds;
}

export function dayMonthYear(dateDays: number | null): [day: string, month: string, year: string] {
  if (dateDays === null) return ['', '', ''];
  const date = new Date(dateDays * MS_PER_DAY);
  return [whole(date.getUTCDate(), 2), whole(date.getUTCMonth() + 1, 2), whole(date.getUTCFullYear(), 4)];
}
