// How the blocks number constellations, satellites and signals.
import { combine, u16, u32, type Field } from './field.js';
import type { Fields } from './quantities.js';

const SYSTEMS = {
  0: 'gps',
  1: 'glonass',
  2: 'galileo',
  3: 'beidou',
  4: 'qzss',
  7: 'sbas',
  8: 'navic',
} as const;

/** A constellation; a number is a code that the manual does not list. */
export type System = (typeof SYSTEMS)[keyof typeof SYSTEMS] | number;

const SIGNALS: Partial<Record<System, Readonly<Record<number, string>>>> = {
  gps: ['L1CA', 'L2P', 'L2C', 'L5'],
  glonass: { 0: 'G1', 1: 'G2', 4: 'G1OC', 5: 'G2OC', 6: 'G3OC' },
  galileo: ['E1BC', 'E5A', 'E5B', 'E6', 'ALTBOC'],
  beidou: ['B1I', 'B2I', 'B3I', 'B1BOC', 'B2A', 'B2B', 'B3C', 'ACEBOC'],
  qzss: { 0: 'L1CA', 2: 'L2C', 3: 'L5', 4: 'L1C', 5: 'LEX' },
  sbas: ['L1CA'],
};

export const FIRST_SBAS_PRN = 120;
const LAST_SBAS_PRN = 158;
const QZSS_PRN_OFFSET = 192;

export function signalName(system: System, signalId: number): string | null {
  return SIGNALS[system]?.[signalId] ?? null;
}

export const systemOf = (code: Field<number>): Field<System> => code.named(SYSTEMS);

const isSbasPrn = (prn: number): boolean => prn >= FIRST_SBAS_PRN && prn <= LAST_SBAS_PRN;

/** The satellite of a GPS channel, which may be lent to SBAS. */
export function gpsOrSbas(prn: Field<number>): Fields<{ system: 'gps' | 'sbas'; prn: number }> {
  return { system: prn.map((value) => (isSbasPrn(value) ? 'sbas' : 'gps')).note('`gps` or `sbas`.'), prn };
}

/** The PRN as broadcast, from a number that counts SBAS and QZSS from the start of their ranges. */
export function fullPrn(system: System, number: number): number {
  if (system === 'sbas' && number < FIRST_SBAS_PRN) return number + FIRST_SBAS_PRN;
  return system === 'qzss' && number <= QZSS_PRN_OFFSET ? number + QZSS_PRN_OFFSET : number;
}

/** A GLONASS channel holds the frequency number, marked by bit 7, until the orbital slot is known. */
export const glonassSlot = (satellite: number): number | null => (satellite < 0x80 ? satellite : null);

export const PRN_NOTE = 'As broadcast: SBAS from 120, QZSS from 193; for GLONASS the orbital slot.';

interface SignalIdentity {
  system: System;
  prn: number | null;
  signalId: number;
  signal: string | null;
  channel: number;
  glonassPCode: boolean;
}

/** Names one signal of Bin16 or Bin19, from its satellite's number and the word at `at`. */
export function signalIdentity(satellite: Field<number>, at: number): Fields<SignalIdentity> {
  const stated = systemOf(u16(at).bits(0, 4));
  const system = combine([stated, satellite], (name, prn) =>
    name === 'gps' && isSbasPrn(prn) ? 'sbas' : name,
  );
  const signalId = u16(at).bits(4, 4);
  return {
    system: system.note(stated.facts.note),
    prn: combine([satellite, system], (number, name) =>
      name === 'glonass' ? glonassSlot(number) : fullPrn(name, number),
    ).note(PRN_NOTE),
    signalId: signalId.note('0 is the main signal of each system.'),
    signal: combine([system, signalId], signalName).note('Such as `L1CA` or `E5A`.'),
    channel: u16(at).bits(8, 5),
    glonassPCode: u16(at).flag(13),
  };
}

/** The two masks at `at`, which give each system eight bits in the order of its signal numbers. */
export function includedSignals(at: number): Field<string[]> {
  const namesOf = (...systems: System[]): (string | undefined)[] =>
    systems.flatMap((system) =>
      Array.from({ length: 8 }, (_, signalId) => {
        const name = signalName(system, signalId);
        return name === null ? undefined : `${system} ${name}`;
      }),
    );
  return combine(
    [u32(at).setBits(namesOf('gps', 'glonass', 'galileo', 'beidou')), u32(at + 4).setBits(namesOf('qzss'))],
    (first, second) => first.concat(second),
  ).note('The signals on all pages of this epoch, such as `gps L1CA`.');
}

/** The GPS satellites whose bit is set, where bit 0 is PRN 1. */
export const gpsPrnMask = (at: number): Field<number[]> =>
  u32(at).setBits(Array.from({ length: 32 }, (_, bit) => bit + 1));
