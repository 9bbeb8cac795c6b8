import { SECONDS_PER_DAY } from '../../support/units.js';
import { compassDeg } from './angles.js';
import type { Epoch } from './instrument.js';
import type { ReceiverTime } from './time.js';

const POWERS_OF_TEN = Array.from({ length: 9 }, (_, power) => 10 ** power);
const scaleOf = (decimals: number): number => POWERS_OF_TEN[decimals] ?? 10 ** decimals;

export function padded(whole: number, digits: number): string {
  return String(whole).padStart(digits, '0');
}

/** Like `toFixed`, but quicker, and never `-0.00`. An absent value is an empty field. */
export function fixed(value: number | null | undefined, decimals: number, wholeDigits = 1): string {
  if (value === null || value === undefined) return '';
  const scale = scaleOf(decimals);
  const units = Math.round(Math.abs(value) * scale);
  const whole = Math.floor(units / scale);
  const sign = value < 0 && units > 0 ? '-' : '';
  return `${sign}${padded(whole, wholeDigits)}.${padded(units - whole * scale, decimals)}`;
}

/** Rounds before wrapping, so that 359.999 becomes 0.00 and not 360.00. */
export function bearing(degrees: number | undefined, wholeDigits = 1): string {
  return degrees === undefined ? '' : fixed(compassDeg(Math.round(degrees * 100) / 100), 2, wholeDigits);
}

/** Rounds before splitting, so that minutes never reach 60. */
function degreesAndMinutes(degrees: number, degreeDigits: number, decimals: number): string {
  const scale = scaleOf(decimals);
  const units = Math.round(Math.abs(degrees) * 60 * scale);
  const whole = Math.floor(units / (60 * scale));
  return padded(whole, degreeDigits) + fixed(units / scale - whole * 60, decimals, 2);
}

/** The four fields of latitude and longitude. */
export function position({ fix, truth, tuning }: Epoch): string {
  if (fix === null) return ',,,';
  const { latitudeDeg, longitudeDeg } = truth;
  const latitude = degreesAndMinutes(latitudeDeg, 2, tuning.minuteDecimals);
  const longitude = degreesAndMinutes(longitudeDeg, 3, tuning.minuteDecimals);
  return `${latitude},${latitudeDeg < 0 ? 'S' : 'N'},${longitude},${longitudeDeg < 0 ? 'W' : 'E'}`;
}

export function timeOfDay({ msOfDay }: ReceiverTime): string {
  // The last minute of the day takes in a leap second.
  const minutes = Math.min(Math.floor(msOfDay / 60_000), SECONDS_PER_DAY / 60 - 1);
  const hoursAndMinutes = Math.floor(minutes / 60) * 100 + (minutes % 60);
  return fixed(hoursAndMinutes * 100 + msOfDay / 1000 - minutes * 60, 2, 6);
}

export function dateParts({ dayUtcMs }: ReceiverTime): [day: string, month: string, year: string] {
  const date = new Date(dayUtcMs);
  return [padded(date.getUTCDate(), 2), padded(date.getUTCMonth() + 1, 2), String(date.getUTCFullYear())];
}

/** Size and side of the magnetic variation. */
export function variation({ tuning: { variationDeg } }: Epoch): string {
  return `${fixed(Math.abs(variationDeg), 2)},${variationDeg < 0 ? 'W' : 'E'}`;
}
