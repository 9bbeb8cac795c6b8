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

interface NumberRange {
  readonly first: number;
  readonly last: number;
  readonly system: Constellation;
  /** What to add for the system's own number. */
  readonly offset: number;
}

/** The one number space that GP and GN sentences share. */
const SHARED_NUMBERS: readonly NumberRange[] = [
  { first: 1, last: 32, system: 'gps', offset: 0 },
  { first: 33, last: 64, system: 'sbas', offset: 87 },
  { first: 65, last: 96, system: 'glonass', offset: -64 },
  { first: 120, last: 158, system: 'sbas', offset: 0 },
  { first: 193, last: 200, system: 'qzss', offset: 0 },
  { first: 201, last: 263, system: 'beidou', offset: -200 },
  { first: 301, last: 336, system: 'galileo', offset: -300 },
  { first: 401, last: 463, system: 'beidou', offset: -400 },
];

/** The constellation that a sentence names by its system ID or its talker, if it names one. */
export function namedConstellation(talker: string, systemId: number | null): Constellation | null {
  return BY_TALKER[talker] ?? (systemId === null ? undefined : BY_SYSTEM_ID[systemId]) ?? null;
}

/** Null for a number that belongs to no known system. */
export function identifySatellite(named: Constellation | null, number: number): SatelliteId | null {
  if (number < 1) return null;
  if (named === null || named === 'gps') {
    const range = SHARED_NUMBERS.find(({ first, last }) => number >= first && number <= last);
    return range === undefined ? null : { system: range.system, prn: number + range.offset };
  }
  if (named === 'glonass') return { system: named, prn: number > 64 ? number - 64 : number };
  if (named === 'qzss') return { system: named, prn: number <= 10 ? number + 192 : number };
  // Makers shift Galileo and BeiDou by whole hundreds, as does $JNMEA,BDSOFFSET.
  return { system: named, prn: number % 100 };
}
