import {
  CORRECTION_AGE,
  DATE,
  defineSentence,
  HEADING_SOURCE,
  QUALITY,
  SATELLITES_USED,
  TILT,
  TIME,
  TRUE_HEADING,
} from './definition.js';
import type { FieldReader } from './field-reader.js';

export interface SignalUse {
  readonly signal: string;
  readonly satellitesUsed: number | null;
  readonly snrGrade: string | null;
}

const SNR_GRADES = 'snrGrade (A above 20 dB, B above 18, C above 15, D less)';
const SEPARATION = { measuredSeparationM: 'Distance between the antennas, as measured' };
/** What RD1 counts in each hexadecimal digit of its last field, from the right. */
const SATELLITE_CONDITIONS = [
  'tracked',
  'withEphemeris',
  'healthy',
  'usable',
  'aboveMask',
  'corrected',
  'uncorrected',
] as const;

function countAt(field: FieldReader, list: readonly string[] | undefined, index: number): number | null {
  const text = list?.[index];
  if (text === undefined || text === '') return null;
  return /^\d+$/.test(text) ? Number(text) : field.reject('not a list of counts');
}

function readRtkSignals(field: FieldReader): SignalUse[] {
  const [names = [], used, grades] = field.bracketedLists();
  return names.map((signal, index) => ({
    signal,
    satellitesUsed: countAt(field, used, index),
    snrGrade: grades?.[index] || null,
  }));
}

function readAttitudeSignals(
  field: FieldReader,
): (SignalUse & { readonly satellitesTracked: number | null })[] {
  const [names = [], tracked, grades, used] = field.bracketedLists();
  return names.map((signal, index) => ({
    signal,
    satellitesTracked: countAt(field, tracked, index),
    satellitesUsed: countAt(field, used, index),
    snrGrade: grades?.[index] || null,
  }));
}

function readSatelliteCounts(
  field: FieldReader,
): Record<(typeof SATELLITE_CONDITIONS)[number], number> | null {
  const digits = field.hex();
  if (digits === null) return null;
  const counts = SATELLITE_CONDITIONS.map((condition, index) => [condition, (digits >> (4 * index)) & 0xf]);
  return Object.fromEntries(counts) as Record<(typeof SATELLITE_CONDITIONS)[number], number>;
}

export const DIAGNOSTIC_SENTENCES = [
  defineSentence({
    type: 'PSAT,ATTSTAT',
    description: 'State of the heading solution',
    fields: {
      antennaId: 'Number of the secondary antenna',
      movingBaseline: 'Whether the antennas may move against each other',
      enteredSeparationM: 'Distance between the antennas, as entered; null with a moving baseline',
      ...SEPARATION,
      ...TRUE_HEADING,
      ...HEADING_SOURCE,
      ...TILT,
      antennaAxis: 'P fore and aft, giving pitch; R athwartships, giving roll',
      secondarySatellitesUsed: 'Satellites used by the secondary antenna',
      signals: `Each with signal, satellitesTracked, satellitesUsed and ${SNR_GRADES}`,
    },
    fewestFields: 9,
    groupFields: 1,
    read(field) {
      const antennaId = field.integer();
      const movingBaseline = field.take('MOV');
      return {
        type: 'PSAT,ATTSTAT',
        antennaId,
        movingBaseline,
        enteredSeparationM: movingBaseline ? null : field.size(),
        measuredSeparationM: field.size(),
        headingTrueDeg: field.bearing(),
        headingSource: field.text(),
        pitchDeg: field.angle(),
        rollDeg: field.angle(),
        antennaAxis: field.text(),
        secondarySatellitesUsed: field.integer(),
        signals: readAttitudeSignals(field),
      };
    },
  }),
  defineSentence({
    type: 'PSAT,VCT',
    description: 'Vector from the primary to the secondary antenna',
    fields: {
      antennaPair: 'Number of the pair of antennas',
      ...TIME,
      ...TRUE_HEADING,
      ...TILT,
      ...HEADING_SOURCE,
      ...SEPARATION,
      northM: 'North part of the vector',
      eastM: 'East part of the vector',
      upM: 'Upward part of the vector',
    },
    fewestFields: 10,
    read: (field) => ({
      type: 'PSAT,VCT',
      antennaPair: field.integer(),
      utcSeconds: field.time(),
      headingTrueDeg: field.bearing(),
      pitchDeg: field.angle(),
      rollDeg: field.angle(),
      headingSource: field.text(),
      measuredSeparationM: field.size(),
      northM: field.number(),
      eastM: field.number(),
      upM: field.number(),
    }),
  }),
  defineSentence({
    type: 'PSAT,BLV',
    description: 'Vector from the base station to the receiver',
    fields: {
      ...TIME,
      ...DATE,
      northM: 'Distance north of the base',
      eastM: 'Distance east of the base',
      upM: 'Height above the base',
      stationId: 'Number of the base station',
      ...QUALITY,
      ...SATELLITES_USED,
      pdop: 'Dilution of precision of the position',
    },
    fewestFields: 9,
    read: (field) => ({
      type: 'PSAT,BLV',
      utcSeconds: field.time(),
      date: field.date(),
      northM: field.number(),
      eastM: field.number(),
      upM: field.number(),
      stationId: field.identifier(10, 5),
      quality: field.integer(0, 9),
      satellitesUsed: field.integer(),
      pdop: field.size(),
    }),
  }),
  defineSentence({
    type: 'PSAT,RTKPROG',
    description: 'Progress towards an RTK fix',
    note: "The manual's format has an empty first field, and its example has none. Both are read.",
    fields: {
      ready: '1 when ready to fix the ambiguities',
      fixed: '1 when running with fixed ambiguities',
      ...SATELLITES_USED,
      sums: 'Three sums; the first must far exceed the others for a fix',
      baseSystemsMask: 'Systems heard from the base: bit 0 GPS, bit 1 GLONASS',
    },
    fewestFields: 7,
    read(field) {
      if (field.remaining() > 7) field.take('');
      return {
        type: 'PSAT,RTKPROG',
        ready: field.integer(),
        fixed: field.integer(),
        satellitesUsed: field.integer(),
        sums: [field.number(), field.number(), field.number()],
        baseSystemsMask: field.hex(),
      };
    },
  }),
  defineSentence({
    type: 'PSAT,RTKSTAT',
    description: 'What bears on the RTK solution',
    fields: {
      mode: 'FIX, FLT, DIF, AUT or NO',
      correctionType: 'Format of the corrections, such as RTCM3',
      ...CORRECTION_AGE,
      subscriptionMask: 'Subscribed options',
      baseDistanceKm: 'Distance to the base station',
      signals: `Each with signal, satellitesUsed and ${SNR_GRADES}`,
      roverSlips: 'Not 0 after parity errors in the last five minutes',
      baseSlips: 'The same for the base',
      horizontalErrorM: 'Estimated horizontal error',
      accuracyMask:
        'From bit 0: corrections old, corrections faulty, position poor, HDOP high, few L1 satellites, weak L1, not RTK, RTK new, RTK at risk',
      scintillation: 'Ionospheric scintillation, from 0 (none) to 100',
    },
    fewestFields: 10,
    groupFields: 1,
    read: (field) => ({
      type: 'PSAT,RTKSTAT',
      mode: field.text(),
      correctionType: field.text(),
      correctionAgeSeconds: field.size(),
      subscriptionMask: field.hex(),
      baseDistanceKm: field.size(),
      signals: readRtkSignals(field),
      roverSlips: field.integer(),
      baseSlips: field.integer(),
      horizontalErrorM: field.size(),
      accuracyMask: field.hex(),
      scintillation: field.number(),
    }),
  }),
  defineSentence({
    type: 'RD1',
    description: 'State of the SBAS or L-band receiver',
    note: 'The manual has no example. It does not say in which base the two status masks are written, so they stay text.',
    fields: {
      timeOfWeekSeconds: 'GPS time of week',
      gpsWeek: 'GPS week',
      frequencyMhz: 'Frequency tuned',
      dspLock: 'Lock of the signal processor, as sent',
      bitErrorRates: 'Bit error rate of each satellite, as sent',
      gain: 'Strength of the L-band signal',
      synthesizer: 'Setting of the synthesizer; 0 for SBAS',
      doppler: 'Doppler shift; 0 for SBAS',
      trackingStatus:
        'From bit 0: carrier lock, bit errors low, second frame sync, first frame sync, tracking',
      solutionStatus:
        'From bit 0: GPS lock, corrections valid, processor lock, differential fix, solution good',
      correctionStatus: 'The SBAS satellite in use, as sent',
      satelliteCounts: `GPS satellites by condition: ${SATELLITE_CONDITIONS.join(', ')}`,
    },
    fewestFields: 12,
    read: (field) => ({
      type: 'RD1',
      timeOfWeekSeconds: field.number(0, 604_800),
      gpsWeek: field.integer(),
      frequencyMhz: field.size(),
      dspLock: field.text(),
      bitErrorRates: field.text(),
      gain: field.number(),
      synthesizer: field.number(),
      doppler: field.number(),
      trackingStatus: field.text(),
      solutionStatus: field.text(),
      correctionStatus: field.text(),
      satelliteCounts: readSatelliteCounts(field),
    }),
  }),
] as const;
