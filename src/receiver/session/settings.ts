import { ALTITUDE_AIDING, CORRECTION_AGE, CORRECTION_SOURCE, ELEVATION_MASK, type Fact } from './facts.js';
import { fieldsOf, numberOf } from './reply.js';

type TuningMode = 'manual' | 'automatic' | 'database';

/** What can be read from the receiver, by topic. */
export interface Settings {
  readonly navigation: {
    readonly elevationMaskDeg: number | null;
    readonly maxCorrectionAgeS: number | null;
    /** As `$JDIFF` names it: `WAAS`, `BEACON`, `NONE` and so on. */
    readonly differentialSource: string | null;
    /** The value is the height in metres for `ALWAYS`, and the PDOP limit for `SOMETIMES`. */
    readonly altitudeAiding: { readonly mode: string; readonly value: number | null } | null;
  };
  readonly raim: {
    readonly protectionRadiusM: number;
    readonly missedDetectionPercent: number;
    readonly falseAlarmPercent: number;
  };
  readonly beaconTuning: {
    readonly frequencyKhz: number | null;
    readonly frequencyMode: TuningMode | null;
    readonly bitRateBps: number | null;
    readonly bitRateMode: TuningMode | null;
  };
  readonly beaconSignal: {
    readonly strengthDbuvm: number | null;
    readonly snrDb: number | null;
    readonly frequencyKhz: number | null;
    readonly bitRateBps: number | null;
  };
  readonly attitude: {
    readonly headingBiasDeg: number;
    /** The receiver has one bias, for the angle along the line between its antennas. */
    readonly tiltBiasDeg: number;
    readonly tiltAxis: 'pitch' | 'roll' | null;
  };
  /** As it was entered. */
  readonly antennaSeparation: { readonly separationM: number };
  /** As the receiver works it out. */
  readonly measuredSeparation: { readonly separationM: number };
}

export type SettingsTopic = keyof Settings;

interface Query<Value> {
  readonly text: string;
  /** Null when the reply cannot be read. */
  readonly parse: (lines: readonly string[]) => Value | null;
}

const TUNING_MODES = new Map<string | undefined, TuningMode>([
  ['M', 'manual'],
  ['A', 'automatic'],
  ['D', 'database'],
]);
const ROLL_FLAG = 0x08;

export const QUERIES: { readonly [Topic in SettingsTopic]: Query<Settings[Topic]> } = {
  navigation: { text: '$JSHOW', parse: parseNavigation },
  raim: { text: '$JRAIM', parse: parseRaim },
  beaconTuning: { text: '$GPCRQ,MSK', parse: parseBeaconTuning },
  beaconSignal: { text: '$GPCRQ,MSS', parse: parseBeaconSignal },
  attitude: { text: '$JATT,SUMMARY', parse: parseAttitude },
  antennaSeparation: { text: '$JATT,MSEP', parse: (lines) => parseSeparation(lines, 'MSEP') },
  measuredSeparation: { text: '$JATT,CSEP', parse: (lines) => parseSeparation(lines, 'CSEP') },
};

function parseNavigation(lines: readonly string[]): Settings['navigation'] | null {
  return fieldsOf(lines, '$>JSHOW') ? navigationOf((fact) => fact.read(lines, '$JSHOW')) : null;
}

export function navigationOf(valueOf: (fact: Fact) => string | null): Settings['navigation'] {
  const [mode, value] = valueOf(ALTITUDE_AIDING)?.split(',') ?? [];
  return {
    elevationMaskDeg: numberOf(valueOf(ELEVATION_MASK) ?? ''),
    maxCorrectionAgeS: numberOf(valueOf(CORRECTION_AGE) ?? ''),
    differentialSource: valueOf(CORRECTION_SOURCE),
    altitudeAiding: mode ? { mode, value: numberOf(value) } : null,
  };
}

function parseRaim(lines: readonly string[]): Settings['raim'] | null {
  const [protectionRadiusM = null, missedDetectionPercent = null, falseAlarmPercent = null] =
    fieldsOf(lines, '$>JRAIM')?.map(numberOf) ?? [];
  if (protectionRadiusM === null || missedDetectionPercent === null || falseAlarmPercent === null)
    return null;
  return { protectionRadiusM, missedDetectionPercent, falseAlarmPercent };
}

function parseBeaconTuning(lines: readonly string[]): Settings['beaconTuning'] | null {
  const fields = fieldsOf(lines, '$CRMSK');
  if (fields === undefined) return null;
  return {
    frequencyKhz: numberOf(fields[0]),
    frequencyMode: TUNING_MODES.get(fields[1]) ?? null,
    bitRateBps: numberOf(fields[2]),
    bitRateMode: TUNING_MODES.get(fields[3]) ?? null,
  };
}

function parseBeaconSignal(lines: readonly string[]): Settings['beaconSignal'] | null {
  const numbers = fieldsOf(lines, '$CRMSS')?.map(numberOf);
  if (numbers === undefined) return null;
  const [strengthDbuvm = null, snrDb = null, frequencyKhz = null, bitRateBps = null] = numbers;
  return { strengthDbuvm, snrDb, frequencyKhz, bitRateBps };
}

/** The manual gives this reply both as eight bare values and as a labelled list. Both end in the same three. */
function parseAttitude(lines: readonly string[]): Settings['attitude'] | null {
  const fields = fieldsOf(lines, '$>JATT,SUMMARY') ?? [];
  const labelledAt = fields.findIndex((field) => field.startsWith('BIAS:H='));
  const [heading, tilt, flags = ''] = fields
    .slice(labelledAt < 0 ? 5 : labelledAt)
    .map((f) => f.split('=').at(-1));
  const [headingBiasDeg, tiltBiasDeg] = [numberOf(heading), numberOf(tilt)];
  if (headingBiasDeg === null || tiltBiasDeg === null) return null;
  const tiltAxis = /^[\da-f]+$/i.test(flags) ? (parseInt(flags, 16) & ROLL_FLAG ? 'roll' : 'pitch') : null;
  return { headingBiasDeg, tiltBiasDeg, tiltAxis };
}

/** The time constants in the reply for `attitude`. Its bare form has that of pitch between them. */
export function parseSmoothing(
  lines: readonly string[],
): Record<'heading' | 'rateOfTurn' | 'course' | 'speed', number | null> {
  const fields = fieldsOf(lines, '$>JATT,SUMMARY') ?? [];
  const isLabelled = fields.some((field) => field.includes('='));
  const seconds = (label: string, bareIndex: number): number | null =>
    numberOf(
      isLabelled ? fields.find((field) => field.startsWith(label))?.slice(label.length) : fields[bareIndex],
    );
  return {
    heading: seconds('TAU:H=', 0),
    rateOfTurn: seconds('HR=', 1),
    course: seconds('COG=', 3),
    speed: seconds('SPD=', 4),
  };
}

/** The value may stand before the name or after it. */
function parseSeparation(lines: readonly string[], name: string): Settings['antennaSeparation'] | null {
  const fields = fieldsOf(lines, '$>JATT') ?? [];
  const separationM = fields.includes(name) ? numberOf(fields.find((field) => field !== name)) : null;
  return separationM === null ? null : { separationM };
}
