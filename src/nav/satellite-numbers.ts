export type Constellation = 'gps' | 'sbas' | 'glonass' | 'galileo' | 'beidou' | 'qzss' | 'navic';

/** A satellite by its own system's number: SBAS from 120, QZSS from 193, the others from 1. */
export interface SatelliteId {
  readonly system: Constellation;
  readonly prn: number;
}

const BY_TALKER: Partial<Record<string, Constellation>> = {
  GL: 'glonass',
  GA: 'galileo',
  GB: 'beidou',
  BD: 'beidou',
  GQ: 'qzss',
  QZ: 'qzss',
  GI: 'navic',
};

const BY_SYSTEM_ID: readonly (Constellation | undefined)[] = [
  ...[undefined, 'gps', 'glonass', 'galileo', 'beidou', 'qzss', 'navic'],
] as const;

/** The one number space that GP and GN sentences share: first, last, system, and what to add for its own number. */
const SHARED_NUMBERS: readonly (readonly [number, number, Constellation, number])[] = [
  [1, 32, 'gps', 0],
  [33, 64, 'sbas', 87],
  [65, 96, 'glonass', -64],
  [120, 158, 'sbas', 0],
  [193, 200, 'qzss', 0],
  [201, 263, 'beidou', -200],
  [301, 336, 'galileo', -300],
  [401, 463, 'beidou', -400],
];

/** The constellation that a sentence names by its system ID or its talker, if it names one. */
export function namedConstellation(talker: string, systemId: number | null): Constellation | null {
  return BY_TALKER[talker] ?? (systemId === null ? undefined : BY_SYSTEM_ID[systemId]) ?? null;
}

/** Null for a number that belongs to no known system. */
export function identifySatellite(named: Constellation | null, number: number): SatelliteId | null {
  if (number < 1) return null;
  if (named === null || named === 'gps') {
    const range = SHARED_NUMBERS.find(([first, last]) => number >= first && number <= last);
    return range === undefined ? null : { system: range[2], prn: number + range[3] };
  }
  if (named === 'glonass') return { system: named, prn: number > 64 ? number - 64 : number };
  if (named === 'qzss') return { system: named, prn: number <= 10 ? number + 192 : number };
  // Makers shift Galileo and BeiDou by whole hundreds, as does $JNMEA,BDSOFFSET.
  return { system: named, prn: number % 100 };
}
