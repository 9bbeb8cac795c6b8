// The JSON that the server gives and the page shows. A value that is unknown or lost is null.

import type { Standing } from '../bridge/remembered-words.js';
import type { Condition, StageName } from '../health/condition.js';

/** A stage shows its worst condition. */
export interface Stage {
  readonly name: StageName;
  readonly state: 'ok' | 'warning' | 'fault';
  readonly summary: string;
  /** What to do about it. */
  readonly advice: string | null;
}

export interface Health {
  /** No stage has a fault. */
  readonly ok: boolean;
  /** That of the worst stage. */
  readonly state: Stage['state'];
  readonly chain: readonly Stage[];
  /** All that is wrong, the worst first. */
  readonly conditions: readonly Condition[];
}

export interface NavigationStatus {
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
  readonly altitudeM: number | null;
  readonly altitudeAbove: 'ellipsoid' | 'sea-level';
  readonly utc: string | null;
  readonly fix: string | null;
  /** Since the last position, also when that is stale. */
  readonly fixAgeSeconds: number | null;
  readonly correctionAgeSeconds: number | null;
  readonly satellitesUsed: number | null;
  readonly hdop: number | null;
  /** Heading and course are true. */
  readonly headingDeg: number | null;
  readonly courseDeg: number | null;
  readonly magneticHeadingDeg: number | null;
  /** Which of the two headings the bus gets. */
  readonly headingReference: 'true' | 'magnetic';
  readonly speedKnots: number | null;
  readonly rateOfTurnDegPerMinute: number | null;
  readonly pitchDeg: number | null;
  readonly rollDeg: number | null;
}

export interface SatelliteStatus {
  readonly system: string;
  readonly prn: number;
  readonly elevationDeg: number | null;
  readonly azimuthDeg: number | null;
  readonly snrDb: number | null;
  readonly used: boolean;
}

export interface PgnStatus {
  readonly pgn: number;
  readonly name: string;
  /** 0 is off. */
  readonly intervalMs: number;
  readonly state: 'no-data' | 'live' | 'lost';
  readonly measuredHz: number;
  readonly sent: number;
}

export interface DeviceStatus {
  readonly address: number;
  readonly model: string | null;
  readonly manufacturerCode: number | null;
  readonly instance: number | null;
  /** It sends position or heading under our own instance, so that displays may mix the two. */
  readonly rival: boolean;
}

/** One destination of `--nmea0183` or `--ydraw`. */
export interface OutputStatus {
  readonly format: 'nmea0183' | 'ydraw';
  readonly destination: string;
  readonly link: 'tcp' | 'udp' | 'serial';
  /** It does not show that anything listens. */
  readonly open: boolean;
  /** Why it is not open, and the cure. */
  readonly problem: string | null;
  readonly lines: number;
  readonly droppedLines: number;
  /** Null unless it is a TCP server that listens. */
  readonly server: {
    readonly address: string;
    readonly clients: number;
    readonly mostClients: number;
    readonly refusedClients: number;
    readonly slowClients: number;
    /** Its name in mDNS. */
    readonly announcedAs: string | null;
  } | null;
  /** `rateHz` is below `wantedHz`, or 0, where a serial port has no room. */
  readonly sentences: readonly {
    readonly name: string;
    readonly rateHz: number;
    readonly wantedHz: number;
  }[];
}

/** Seen from the boat's reference point. */
export interface AntennaStatus {
  readonly forwardM: number;
  readonly starboardM: number;
  readonly sternM: number | null;
  /** Whether there is a position, and it is that of the reference point. */
  readonly applied: boolean;
}

export interface AlertStatus {
  readonly name: string;
  readonly text: string;
  readonly state: 'active' | 'silenced' | 'acknowledged';
}

export interface ComparedSource {
  readonly device: { readonly address: number; readonly maker: string | null; readonly model: string | null };
  readonly difference:
    | { readonly quantity: 'position'; readonly apartM: number; readonly allowedM: number }
    | {
        readonly quantity: 'heading';
        readonly apartDeg: number;
        readonly allowedDeg: number;
        readonly isMagnetic: boolean;
      };
}

export interface CommandEntry {
  readonly number: number;
  readonly ageSeconds: number;
  readonly sender: string;
  readonly text: string;
  /** The same in plain words and degrees. */
  readonly description: string;
  readonly status: string;
}

/** What `/api/setting` changes. */
export interface BridgeSettings {
  readonly instance: number;
  readonly invertPitch: boolean;
  readonly invertRoll: boolean;
  readonly invertHeave: boolean;
  /** The rate to which the receiver's port is raised. */
  readonly receiverBaud: number | null;
}

export interface RememberedStatus extends Standing {
  readonly command: string;
  /** In a conflict, the command that gives the receiver's value. */
  readonly receiverCommand: string | null;
  /** `command` and `receiverCommand` in plain words. */
  readonly description: string;
  readonly receiverDescription: string | null;
}

export type StraightRun =
  | { readonly usable: false; readonly reason: string }
  /** `offsetDeg` is the course less the heading: what to add to the heading bias. */
  | {
      readonly usable: true;
      readonly seconds: number;
      readonly offsetDeg: number;
      readonly spreadDeg: number;
      readonly headingDeg: number;
      readonly speedKnots: number;
    };

export interface CorrectionsStatus {
  /** Without its account. */
  readonly source: string;
  readonly format: string;
  /** `connected` only once data has come. A condition says why it has `failed`. */
  readonly link: 'connecting' | 'awaiting-position' | 'connected' | 'failed';
  /** The caster is told the boat's position. */
  readonly sendsPosition: boolean;
  /** Since usable corrections last came. */
  readonly ageSeconds: number | null;
  /** The receiver's fix shows that it uses them. */
  readonly isInUse: boolean;
  readonly receivedBytes: number;
  /** Counts are of RTCM 3 frames, or of pieces of the other formats. */
  readonly passed: number;
  /** Held up by the network; too long in wait for the port; holding the text of a command. */
  readonly dropped: Readonly<Record<'late' | 'stale' | 'commandLike', number>>;
}

export interface Status extends Health {
  readonly version: string;
  readonly control: string;
  readonly receiver: {
    readonly phase: string;
    readonly baud: number | null;
    readonly model: string | null;
    readonly serialNumber: string | null;
    readonly firmware: string | null;
    readonly outputsHz: Readonly<Record<string, number>>;
  };
  readonly address: number | null;
  readonly settings: BridgeSettings;
  readonly rememberedSettings: readonly RememberedStatus[];
  readonly navigation: NavigationStatus;
  /** Null while corrections are off. */
  readonly corrections: CorrectionsStatus | null;
  readonly satellites: readonly SatelliteStatus[];
  /** Latitude and longitude, oldest first. */
  readonly track: readonly (readonly [number, number])[];
  readonly straightRun: StraightRun;
  readonly pgns: readonly PgnStatus[];
  readonly devices: readonly DeviceStatus[];
  /** Each is null while it is turned off. */
  readonly alerts: readonly AlertStatus[] | null;
  readonly comparedSources: readonly ComparedSource[] | null;
  readonly outputs: readonly OutputStatus[];
  /** Null unless `[antenna]` is configured. */
  readonly antenna: AntennaStatus | null;
  /** Oldest first. */
  readonly commands: readonly CommandEntry[];
}

export interface ChangeResult {
  /** `accepted`, or why not. */
  readonly status: string;
  readonly lines: readonly string[];
}

export interface Commissioning {
  readonly headingBiasDeg: number | null;
  /** The receiver has one bias, for the angle along the line between its antennas. */
  readonly tiltBiasDeg: number | null;
  readonly tiltAxis: 'pitch' | 'roll' | null;
  readonly separationM: number | null;
  readonly measuredSeparationM: number | null;
  readonly smoothingSeconds: Readonly<Record<'heading' | 'rateOfTurn' | 'course' | 'speed', number | null>>;
  /** Why they could not be read. */
  readonly problem: string | null;
}
