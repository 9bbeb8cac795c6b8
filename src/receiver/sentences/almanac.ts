import { defineSentence, PART } from './definition.js';
import type { FieldReader } from './field-reader.js';

const SEMICIRCLE_DEG = 180;
/** GPS almanacs give the inclination as an offset from 0.3 semicircles. */
const NOMINAL_INCLINATION_DEG = 54;

function unsigned(field: FieldReader, bits: number, unit = 1): number | null {
  const value = field.hex();
  if (value === null) return null;
  return value < 2 ** bits ? value * unit : field.reject(`longer than ${bits} bits`);
}

/** Two's complement. Some receivers extend the sign to fill the last digit, and some do not. */
function signed(field: FieldReader, bits: number, unit: number, origin = 0): number | null {
  const digits = unsigned(field, Math.ceil(bits / 4) * 4);
  if (digits === null) return null;
  return origin + ((digits << (32 - bits)) >> (32 - bits)) * unit;
}

export const ALMANAC_SENTENCES = [
  defineSentence({
    type: 'ALM',
    description: 'Almanac of one GPS satellite',
    note: 'The manual gives no scales; these are those of the GPS navigation message, which the sentence copies.',
    fields: {
      ...PART,
      prn: 'Number of the satellite',
      gpsWeek: 'GPS week of the almanac, as sent',
      health: 'Health bits; 0 is healthy',
      eccentricity: 'Eccentricity of the orbit',
      referenceTimeSeconds: 'Time of the almanac within the week',
      inclinationDeg: 'Inclination of the orbit',
      rightAscensionRateDegPerSecond: 'Rate of right ascension',
      sqrtSemiMajorAxisSqrtM: 'Square root of the semi-major axis',
      argumentOfPerigeeDeg: 'Argument of perigee',
      ascendingNodeLongitudeDeg: 'Longitude of the ascending node at the start of the week',
      meanAnomalyDeg: 'Mean anomaly',
      clockBiasSeconds: "Offset of the satellite's clock",
      clockDrift: "Drift of the satellite's clock, in seconds a second",
    },
    fewestFields: 15,
    read: (field) => ({
      type: 'ALM',
      talker: field.talker,
      sentenceCount: field.integer(),
      sentenceNumber: field.integer(),
      prn: field.integer(),
      gpsWeek: field.integer(),
      health: unsigned(field, 8),
      eccentricity: unsigned(field, 16, 2 ** -21),
      referenceTimeSeconds: unsigned(field, 8, 2 ** 12),
      inclinationDeg: signed(field, 16, 2 ** -19 * SEMICIRCLE_DEG, NOMINAL_INCLINATION_DEG),
      rightAscensionRateDegPerSecond: signed(field, 16, 2 ** -38 * SEMICIRCLE_DEG),
      sqrtSemiMajorAxisSqrtM: unsigned(field, 24, 2 ** -11),
      argumentOfPerigeeDeg: signed(field, 24, 2 ** -23 * SEMICIRCLE_DEG),
      ascendingNodeLongitudeDeg: signed(field, 24, 2 ** -23 * SEMICIRCLE_DEG),
      meanAnomalyDeg: signed(field, 24, 2 ** -23 * SEMICIRCLE_DEG),
      clockBiasSeconds: signed(field, 11, 2 ** -20),
      clockDrift: signed(field, 11, 2 ** -38),
    }),
  }),
  defineSentence({
    type: 'MLA',
    description: 'Almanac of one GLONASS satellite',
    note: 'The manual gives neither scales nor an example, so the orbit and clock fields are the unsigned numbers sent.',
    fields: {
      ...PART,
      slot: 'Slot of the satellite',
      day: 'Day within the four years from the last leap year',
      healthAndFrequencyRaw: 'Health and frequency number',
      eccentricityRaw: 'Eccentricity of the orbit',
      periodRateRaw: 'Rate of change of the draconitic period',
      argumentOfPerigeeRaw: 'Argument of perigee',
      timeCorrectionHighRaw: 'Upper 16 bits of the correction to system time',
      periodCorrectionRaw: 'Correction to the mean draconitic period',
      ascendingNodeTimeRaw: 'Time of the ascending node',
      ascendingNodeLongitudeRaw: 'Longitude of the ascending node',
      inclinationCorrectionRaw: 'Correction to the mean inclination',
      timeCorrectionLowRaw: 'Lower bits of the correction to system time',
      clockShiftRaw: "Coarse shift of the satellite's time scale",
    },
    fewestFields: 15,
    read: (field) => ({
      type: 'MLA',
      talker: field.talker,
      sentenceCount: field.integer(),
      sentenceNumber: field.integer(),
      slot: field.integer(),
      day: field.integer(),
      healthAndFrequencyRaw: field.hex(),
      eccentricityRaw: field.hex(),
      periodRateRaw: field.hex(),
      argumentOfPerigeeRaw: field.hex(),
      timeCorrectionHighRaw: field.hex(),
      periodCorrectionRaw: field.hex(),
      ascendingNodeTimeRaw: field.hex(),
      ascendingNodeLongitudeRaw: field.hex(),
      inclinationCorrectionRaw: field.hex(),
      timeCorrectionLowRaw: field.hex(),
      clockShiftRaw: field.hex(),
    }),
  }),
] as const;
