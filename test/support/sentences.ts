/** `hhmmss.ss` for a time of day. */
export function clockText(seconds: number) {
  const hundredths = Math.round(seconds * 100) % 8_640_000;
  const two = (value: number) => String(Math.floor(value)).padStart(2, '0');
  return `${two(hundredths / 360_000)}${two((hundredths / 6000) % 60)}${two((hundredths / 100) % 60)}.${two(hundredths % 100)}`;
}

export const NOON = 43_200;
/** 54.5° N 10.25° E */
export const PLACE = '5430.0000000,N,01015.0000000,E';

/** Sentence bodies, for a boat 12.5 m above sea level where that lies 40 m above the ellipsoid. */
export const gga = (seconds: number, { place = PLACE, quality = 1, rest = '09,0.9,12.5,M,40.0,M,,' } = {}) =>
  `GPGGA,${clockText(seconds)},${place},${quality},${rest}`;

export const rmc = (seconds: number, { place = PLACE, status = 'A', date = '150624', rest = ',,A' } = {}) =>
  `GPRMC,${clockText(seconds)},${status},${place},10.0,90.0,${date},${rest}`;

export const zda = (seconds: number, date = '15,06,2024', zone = '00,00') =>
  `GPZDA,${clockText(seconds)},${date},${zone}`;

export const vtg = (courseDeg = 90) => `GPVTG,${courseDeg.toFixed(2)},T,,M,10.00,N,18.52,K,A`;

export const hdt = (headingDeg = 85) => `GPHDT,${headingDeg.toFixed(2)},T`;

export const days = (isoDate: string) => Date.parse(isoDate) / 86_400_000;

/** The sentences of `count` epochs from noon. */
export const epochs = <Part>(
  count: number,
  periodSeconds: number,
  make: (seconds: number, index: number) => Part[],
) => Array.from({ length: count }, (_, index) => make(NOON + index * periodSeconds, index)).flat();

/** A place `index` thousandths of a minute north of the usual one. */
export const placeAt = (index: number) => `${(5430 + index / 1000).toFixed(7)},N,01015.0000000,E`;
