import { type LostFixOutput, type ModelName, MODELS } from './models.js';

/** The manual does not say how an unknown command or message is answered, so each reading can be had. */
export const UNKNOWN_REPLIES = ['error', 'prompt', 'silence'] as const;

export const INCIDENTS = ['lose-fix', 'coast', 'lose-heading', 'recover', 'reboot', 'go-deaf'] as const;

/** Something that happens so many seconds into the voyage. `recover` ends all the others. */
export interface Incident {
  readonly atS: number;
  readonly kind: (typeof INCIDENTS)[number];
}

/** Rates in Hz, by the names that `$JASC` takes (`GPGGA`, `PSAT,FVI`) and `Bin1`, `Bin2`, ... */
export type OutputRates = Readonly<Record<string, number>>;

export interface SimulationOptions {
  readonly model: ModelName;
  readonly serialNumber: string;
  readonly unknownReply: (typeof UNKNOWN_REPLIES)[number];
  /** Names in the catalogue, such as `JATT,FLIPBRD`, that this board does not know. */
  readonly lackingCommands: readonly string[];
  /** Names of settings that can be read, but whose change is turned down in the manner of `unknownReply`. */
  readonly refusedCommands: readonly string[];
  /** As saved in the receiver by `$JMODE,NULLNMEA` and `$JMODE,TIMEKEEP`. */
  readonly lostFix: LostFixOutput;
  /** Further settings that are saved in the receiver, as commands. */
  readonly saved: readonly string[];
  /** Puts one comma too many before the date of a void RMC, as Geneq's units do. */
  readonly geneqRmc: boolean;
  /** The true distance between the antennas. The receiver is set to 0.5 m. */
  readonly antennaSeparationM: number;
  readonly incidents: readonly Incident[];
  /** Varies the waves and the sky. */
  readonly seed: number;
  /** The monotonic time at which the voyage starts, and the UTC time that it stands for. */
  readonly startMs: number;
  readonly startUtcMs: number;
  /** GPS time minus UTC at the start. */
  readonly leapSeconds: number;
  /** A midnight after the start that is preceded by 23:59:60. */
  readonly leapSecondAtUtcMs: number | null;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** Positive to the east. */
  readonly variationDeg: number;
  /** How far the course lies to starboard of the heading. */
  readonly leewayDeg: number;
  /** How far the antennas point to starboard of the bow; a heading bias of the opposite sign corrects it. */
  readonly mountingErrorDeg: number;
  /** The saved outputs. A factory-fresh receiver has none. */
  readonly outputs: OutputRates;
  readonly hasHeading: boolean;
  readonly hasBeacon: boolean;
  /** Without this activation, RTCM 3 is ignored in silence. */
  readonly hasRtk: boolean;
  /** Whether RTK from the port works while the source is Atlas. The manual leaves it open. */
  readonly rtkBesideAtlas: boolean;
  /** The subscription: 1, 2, 5, 10, 20 or 50. Faster requests are accepted, and served at this rate. */
  readonly maxRateHz: number;
  readonly baud: number;
  /** Drops the messages that the baud rate has no room for. */
  readonly limitToBaud: boolean;
  /** HDT leads each epoch, and each message arrives when its last byte would. What has no room waits, up to 8 KiB. */
  readonly serialTiming: boolean;
  /** Above this baud rate the line damages bytes, in both directions. */
  readonly lineLimitBaud: number;
}

export const DEFAULT_OPTIONS: SimulationOptions = {
  model: 'vega',
  serialNumber: MODELS.vega.serialNumber,
  unknownReply: 'error',
  lackingCommands: [],
  refusedCommands: [],
  lostFix: MODELS.vega.lostFix,
  saved: [],
  geneqRmc: false,
  antennaSeparationM: 0.502,
  incidents: [],
  seed: 1,
  startMs: 0,
  startUtcMs: Date.UTC(2026, 5, 21, 10),
  leapSeconds: 18,
  leapSecondAtUtcMs: null,
  // Open water in Kiel Bay.
  latitudeDeg: 54.55,
  longitudeDeg: 10.35,
  variationDeg: 4.3,
  leewayDeg: 0,
  mountingErrorDeg: 0,
  // A satellite compass as it might be found on a boat. It fits in 19200 baud.
  outputs: {
    GPGGA: 5,
    GPVTG: 5,
    GPZDA: 1,
    GPHDT: 10,
    GPROT: 10,
    GPHPR: 1,
    GPHEV: 1,
    GNGSA: 1,
    GPGSV: 1,
    GPGST: 1,
  },
  hasHeading: true,
  hasBeacon: false,
  hasRtk: false,
  rtkBesideAtlas: false,
  maxRateHz: 10,
  baud: 19_200,
  limitToBaud: false,
  serialTiming: false,
  lineLimitBaud: Infinity,
};

/** Fills in what is not given, from the model and the defaults. */
export function completeOptions(given: Partial<SimulationOptions>): SimulationOptions {
  const { serialNumber, lostFix, hasHeading } = MODELS[given.model ?? DEFAULT_OPTIONS.model];
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const options = { ...DEFAULT_OPTIONS, serialNumber, lostFix, ...defined };
  return { ...options, hasHeading: hasHeading && options.hasHeading };
}
