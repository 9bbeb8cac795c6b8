import type { AlertName } from '../../health/alerts/rules.js';
import { DEFAULT_ANTENNA_DISTANCE_M } from '../../health/sources/comparison.js';
import type { NodeName } from '../../n2k/identity.js';
import type { NavigationSettings } from '../../nav/navigator.js';
import type { ControlLevel } from '../../receiver/commands/control-level.js';
import type { CorrectionFormat } from '../../receiver/corrections/format.js';
import type { OutputSettings } from '../../translate/output/settings.js';
import type { SentenceRates } from '../../translate/sentences/rates.js';
import { MS_PER_DAY } from '../../support/units.js';

/** The code that home-built devices customarily use; it belongs to no maker. */
export const UNASSIGNED_MANUFACTURER = 2046;

export interface DeviceSettings extends Omit<NodeName, 'uniqueNumber' | 'industryGroup'> {
  /** The address to try first. */
  readonly address: number;
  /** Null takes one that is made for this host. */
  readonly uniqueNumber: number | null;
}

export interface CorrectionSettings {
  /** A caster, a TCP server or a radio; null is off. It may hold a password. */
  readonly from: string | null;
  readonly format: CorrectionFormat;
  readonly passwordFile: string | null;
  /** Whether a caster is told the boat's position. Null leaves it to the caster's table. */
  readonly sendPosition: boolean | null;
}

export const NO_CORRECTIONS: CorrectionSettings = {
  from: null,
  format: 'rtcm3',
  passwordFile: null,
  sendPosition: null,
};

export interface Config {
  readonly receiver: string | null;
  readonly bus: string | null;
  readonly control: ControlLevel;
  readonly passive: boolean;
  /** The rate to which the receiver's serial port is raised. Null or absent leaves it alone. */
  readonly receiverBaud?: number | null;
  /** Whether set-up turns `$JMODE,NULLNMEA` on. Absent is true. */
  readonly setNullNmea?: boolean;
  /** Whether the log shows each command and reply. Absent is false. */
  readonly trace?: boolean;
  /** Absent is off. */
  readonly corrections?: CorrectionSettings;
  readonly stateDirectory: string | null;
  readonly web: string | null;
  readonly recordDirectory: string | null;
  readonly recordLimitMb: number;
  /** Destinations, each perhaps with its list of sentences. Absent is none. */
  readonly nmea0183?: readonly string[];
  readonly sentenceRatesHz?: SentenceRates;
  /** Destinations of the bus's frames. Absent is none. */
  readonly ydraw?: readonly string[];
  /** Absent is off. */
  readonly alerts?: { readonly enabled: boolean; readonly off: readonly AlertName[] };
  /** Of our data with other sources. Unless `enabled` says otherwise, it is on together with alerts. */
  readonly comparison?: { readonly enabled: boolean | null; readonly antennaDistanceM: number };
  readonly device: DeviceSettings;
  readonly navigation: NavigationSettings;
  readonly output: OutputSettings;
}

export const DEFAULT_CONFIG: Config = {
  receiver: null,
  bus: null,
  control: 'tuning',
  passive: false,
  receiverBaud: null,
  setNullNmea: true,
  trace: false,
  corrections: NO_CORRECTIONS,
  stateDirectory: null,
  web: null,
  recordDirectory: null,
  recordLimitMb: 1000,
  nmea0183: [],
  sentenceRatesHz: {},
  ydraw: [],
  alerts: { enabled: false, off: [] },
  comparison: { enabled: null, antennaDistanceM: DEFAULT_ANTENNA_DISTANCE_M },
  device: {
    address: 35,
    uniqueNumber: null,
    manufacturerCode: UNASSIGNED_MANUFACTURER,
    // Navigation, and within it GNSS position.
    deviceClass: 60,
    deviceFunction: 145,
    deviceInstance: 0,
    systemInstance: 0,
  },
  navigation: {
    staleAfterMs: 3000,
    earliestDateDays: Date.UTC(2020, 0, 1) / MS_PER_DAY,
    repairWeekRollover: false,
    acceptSimulated: false,
  },
  output: {
    pgns: {},
    altitude: 'ellipsoid',
    invertPitch: false,
    invertRoll: false,
    invertHeave: false,
    variationRad: null,
    localOffsetMinutes: null,
    headingReference: 'true',
  },
};
