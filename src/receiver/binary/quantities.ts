// Quantities that several blocks store in the same way.
import { SECONDS_PER_DAY } from '../../support/units.js';
import { f32, f64, i8, series, u8, u32, type Field } from './field.js';

/** Fields by name, from the type of each one's value. */
export type Fields<Values> = { [Name in keyof Values]: Field<Values[Name]> };

export const secondsOfWeek = (seconds: Field<number | null>): Field<number> =>
  seconds.within(0, 7 * SECONDS_PER_DAY, 'time of week');

export const roundedTimeOfWeek = (at: number): Field<number> =>
  secondsOfWeek(f64(at).map((seconds) => (seconds === null ? null : Math.round(seconds * 1e6) / 1e6))).note(
    'GPS time, rounded to the microsecond: the receiver misses the whole second by a few nanoseconds.',
  );

/** For measurements, where the nanoseconds matter. */
export const exactTimeOfWeek = (at: number): Field<number> => secondsOfWeek(f64(at));

export const leapSeconds = (seconds: Field<number>): Field<number | null> =>
  seconds.positive().note('GPS time minus UTC; null until the receiver knows it.');

export function position(
  at: number,
): Fields<{ latitudeDeg: number; longitudeDeg: number; ellipsoidalHeightM: number | null }> {
  return {
    latitudeDeg: f64(at).within(-90, 90, 'latitude'),
    longitudeDeg: f64(at + 8).within(-180, 180, 'longitude'),
    ellipsoidalHeightM: f32(at + 16),
  };
}

export function skyPosition(at: number): Fields<Record<'elevationDeg' | 'azimuthDeg', number | null>> {
  return {
    elevationDeg: i8(at).map((degrees) => (Math.abs(degrees) <= 90 ? degrees : null)),
    azimuthDeg: u8(at + 1)
      .times(2)
      .map((degrees) => (degrees <= 360 ? degrees % 360 : null)),
  };
}

/** The manual's "SNR" lies 30 dB below the carrier-to-noise density that GSV reports. */
export function carrierToNoise(power: Field<number>, factor: number): Field<number | null> {
  return power
    .map((value) => (value === 0 ? null : Math.round(100 * Math.log10(factor * value) + 300) / 10))
    .note(`10 log10(${factor} × value) + 30; null for 0.`);
}

/** The page counter of Bin16 and Bin19. */
export function paging(at: number): Fields<Record<'page' | 'pageCount', number>> {
  return { page: u32(at).bits(22, 6).note('From 0.'), pageCount: u32(at).bits(16, 6) };
}

export const validFlag = (at: number): Field<boolean> => u8(at).map((flag) => flag === 2, ' = 2');

/** Bits that fill 32-bit words from the top, as hex digits in the order of broadcast. */
export const broadcastBits = (at: number, words: number): Field<string> =>
  series(at, words, 4, u32).map((values) =>
    values.map((word) => word.toString(16).toUpperCase().padStart(8, '0')).join(''),
  );

export const glonassStrings = (at: number, count: number): Field<string[]> =>
  series(at, count, 12, (stringAt) => broadcastBits(stringAt, 3)).note(
    'Each is bits 85 down to 9 of a navigation string, in hex, padded at the end.',
  );
