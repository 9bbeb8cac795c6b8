import { defineSentence, PART, POSITION_ERRORS, SATELLITES_USED, TIME } from './definition.js';
import type { FieldReader } from './field-reader.js';

export interface SatelliteInView {
  readonly id: number;
  readonly elevationDeg: number | null;
  readonly azimuthDeg: number | null;
  readonly snrDbHz: number | null;
}

export interface RangeResidual {
  readonly id: number;
  readonly residualM: number | null;
}

/** GSA and GRS have this many places for satellites. */
const SLOTS = 12;
const GSV_GROUP_FIELDS = 4;
const GSV_GROUPS = 4;

const SYSTEM = {
  systemId: '1 GPS, 2 GLONASS, 3 Galileo, 4 BeiDou; 5 is BeiDou to Hemisphere and QZSS in NMEA 4.11',
};
const SIGNAL = { signalId: 'Signal within the system; 1 is L1 C/A for GPS' };
const FAULT_DETECTION = {
  ...TIME,
  latitudeErrorM: 'Expected error of the latitude',
  longitudeErrorM: 'Expected error of the longitude',
  altitudeErrorM: 'Expected error of the altitude',
  failedSatelliteId: 'Satellite most likely to have failed',
  probability: 'Probability that a fault goes undetected',
  biasM: "Estimate of that satellite's range bias",
  biasErrorM: 'Standard deviation of that estimate',
};

function readUsedIds(field: FieldReader): number[] {
  // Some receivers send more or fewer places than twelve; the three DOPs show where they end.
  const slots = field.fieldsBeforeDecimals(3) ?? SLOTS;
  const ids: number[] = [];
  for (let slot = 0; slot < slots; slot++) {
    const id = field.integer();
    if (id !== null && id !== 0) ids.push(id);
  }
  return ids;
}

function readSatellitesInView(field: FieldReader, expected: number): SatelliteInView[] {
  const satellites: SatelliteInView[] = [];
  for (let left = field.remaining(); left > 0; left -= GSV_GROUP_FIELDS) {
    // Less than a group is the signal number, unless a satellite is still due and lacks its last fields.
    const isShortGroup = satellites.length < expected && field.nextLength() > 1;
    if (left < GSV_GROUP_FIELDS && !isShortGroup) break;
    const id = field.integer();
    const elevationDeg = field.number(-90, 90);
    const azimuthDeg = field.bearing();
    const snrDbHz = field.number(0, 99);
    if (id !== null && id !== 0) satellites.push({ id, elevationDeg, azimuthDeg, snrDbHz });
  }
  return satellites;
}

function readResidualSlots(field: FieldReader): (number | null)[] {
  const residualsM: (number | null)[] = [];
  for (let slot = 0; slot < SLOTS; slot++) residualsM.push(field.number());
  while (residualsM.at(-1) === null) residualsM.pop();
  return residualsM;
}

function readResidualPairs(field: FieldReader, count: number): RangeResidual[] {
  const residuals: RangeResidual[] = [];
  for (let left = field.remaining(), pair = 0; left > 0; left -= 2, pair++) {
    const isPadding = left >= 4 && field.nextLength() === 0;
    if (pair >= count && !isPadding) break;
    const id = field.integer();
    const residualM = field.number();
    if (id !== null) residuals.push({ id, residualM });
  }
  return residuals;
}

export const SATELLITE_SENTENCES = [
  defineSentence({
    type: 'GSA',
    description: 'Satellites in the solution, and dilutions of precision',
    fields: {
      selection: 'A chooses between 2D and 3D itself, M is forced',
      fixType: '1 no fix, 2 2D, 3 3D',
      satelliteIds: 'Numbers of the satellites used, as sent',
      pdop: 'Dilution of precision of the position',
      hdop: 'Horizontal dilution of precision',
      vdop: 'Vertical dilution of precision',
      ...SYSTEM,
    },
    fewestFields: 17,
    read: (field) => ({
      type: 'GSA',
      talker: field.talker,
      selection: field.text(),
      fixType: field.integer(0, 3),
      satelliteIds: readUsedIds(field),
      pdop: field.size(),
      hdop: field.size(),
      vdop: field.size(),
      systemId: field.identifier(16, 1),
    }),
  }),
  defineSentence({
    type: 'GSV',
    description: 'Satellites in view, up to four a sentence',
    fields: {
      ...PART,
      satellitesInView: 'Satellites in the whole series',
      satellites: 'Each with id, elevationDeg, azimuthDeg and snrDbHz',
      ...SIGNAL,
    },
    fewestFields: 3,
    groupFields: GSV_GROUP_FIELDS,
    read(field) {
      const sentenceCount = field.integer(0, 99);
      const sentenceNumber = field.integer(0, 99);
      const satellitesInView = field.integer();
      const stillDue = (satellitesInView ?? 0) - GSV_GROUPS * ((sentenceNumber ?? 1) - 1);
      return {
        type: 'GSV',
        talker: field.talker,
        sentenceCount,
        sentenceNumber,
        satellitesInView,
        satellites: readSatellitesInView(field, Math.min(GSV_GROUPS, stillDue)),
        signalId: field.identifier(16, 1),
      };
    },
  }),
  defineSentence({
    type: 'GST',
    description: 'Error statistics of the position',
    fields: {
      ...TIME,
      rangeRmsM: 'Root mean square of the range errors',
      semiMajorM: 'Long half-axis of the error ellipse',
      semiMinorM: 'Short half-axis of the error ellipse',
      orientationDeg: 'Direction of the long axis from true north',
      ...POSITION_ERRORS,
    },
    fewestFields: 8,
    read: (field) => ({
      type: 'GST',
      talker: field.talker,
      utcSeconds: field.time(),
      rangeRmsM: field.size(),
      semiMajorM: field.size(),
      semiMinorM: field.size(),
      orientationDeg: field.number(-360, 360),
      latitudeErrorM: field.size(),
      longitudeErrorM: field.size(),
      altitudeErrorM: field.size(),
    }),
  }),
  defineSentence({
    type: 'GRS',
    description: 'Range residuals',
    fields: {
      ...TIME,
      residualMode: '0 used for the position, 1 worked out after it',
      residualsM: 'In the order of the satellites in GSA',
      ...SYSTEM,
      ...SIGNAL,
    },
    fewestFields: 2 + SLOTS,
    read: (field) => ({
      type: 'GRS',
      talker: field.talker,
      utcSeconds: field.time(),
      residualMode: field.integer(0, 1),
      residualsM: readResidualSlots(field),
      systemId: field.identifier(16, 1),
      signalId: field.identifier(16, 1),
    }),
  }),
  defineSentence({
    type: 'RRE',
    description: 'Range residuals and estimated errors of the position',
    fields: {
      ...SATELLITES_USED,
      residuals: 'Each with id and residualM',
      horizontalErrorM: 'Estimated horizontal error',
      verticalErrorM: 'Estimated vertical error',
    },
    fewestFields: 3,
    groupFields: 2,
    read(field) {
      const satellitesUsed = field.integer();
      return {
        type: 'RRE',
        talker: field.talker,
        satellitesUsed,
        residuals: readResidualPairs(field, satellitesUsed ?? 0),
        horizontalErrorM: field.size(),
        verticalErrorM: field.size(),
      };
    },
  }),
  defineSentence({
    type: 'GBS',
    description: 'Detection of a faulty satellite (RAIM)',
    fields: { ...FAULT_DETECTION, ...SYSTEM, ...SIGNAL },
    fewestFields: 8,
    read: (field) => ({
      type: 'GBS',
      talker: field.talker,
      ...readFaultDetection(field),
      systemId: field.identifier(16, 1),
      signalId: field.identifier(16, 1),
    }),
  }),
  defineSentence({
    type: 'PSAT,GBS',
    description: 'Detection of a faulty satellite (RAIM), with a verdict',
    fields: {
      ...FAULT_DETECTION,
      probability: 'Probability that the position lies outside the protection radius',
      integrity: '0 good, 1 warning, 2 bad',
      ...SYSTEM,
      ...SIGNAL,
    },
    fewestFields: 9,
    read: (field) => ({
      type: 'PSAT,GBS',
      ...readFaultDetection(field),
      integrity: field.integer(),
      systemId: field.identifier(16, 1),
      signalId: field.identifier(16, 1),
    }),
  }),
] as const;

function readFaultDetection(field: FieldReader): Record<keyof typeof FAULT_DETECTION, number | null> {
  return {
    utcSeconds: field.time(),
    latitudeErrorM: field.number(),
    longitudeErrorM: field.number(),
    altitudeErrorM: field.number(),
    failedSatelliteId: field.integer(),
    probability: field.size(),
    biasM: field.number(),
    biasErrorM: field.size(),
  };
}
