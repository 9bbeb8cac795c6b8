import type { Calendar } from './calendar.js';
import { type Hold, Quantity } from './quantity.js';
import { Sky } from './sky.js';

export type FixKind =
  | 'autonomous'
  | 'differential'
  | 'precise'
  | 'rtkFixed'
  | 'rtkFloat'
  | 'deadReckoning'
  | 'manual'
  | 'simulated';

export interface Position {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

export interface Velocity {
  /** Null while the receiver stands still or gives no course. */
  readonly courseRad: number | null;
  readonly isCourseMagnetic: boolean;
  readonly speedMps: number | null;
}

export interface MagneticHeading {
  readonly headingRad: number;
  readonly deviationRad: number | null;
}

/** Standard deviations. */
export interface ErrorStatistics {
  readonly rmsM: number | null;
  readonly majorM: number | null;
  readonly minorM: number | null;
  readonly majorAxisRad: number | null;
  readonly latitudeM: number | null;
  readonly longitudeM: number | null;
  readonly altitudeM: number | null;
}

/** From best to worst. */
export const VERDICTS = ['safe', 'caution', 'unsafe'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface IntegrityCheck {
  readonly verdict: Verdict | null;
  readonly latitudeErrorM: number | null;
  readonly longitudeErrorM: number | null;
  readonly altitudeErrorM: number | null;
  readonly suspectSatellite: number | null;
  readonly missedDetectionProbability: number | null;
  readonly biasM: number | null;
  readonly sigmaBiasM: number | null;
}

export interface Datum {
  readonly local: string;
  readonly reference: string | null;
  readonly latitudeOffsetDeg: number | null;
  readonly longitudeOffsetDeg: number | null;
  readonly altitudeOffsetM: number | null;
}

/** All that the receiver has said, in SI units. Angles are clockwise from north, 0 to 2π. */
export class NavigationState {
  /** Goes up with every message that is read into it. */
  revision = 0;
  readonly position = new Quantity<Position>();
  /** Has a value while the receiver says that its position is not measured. */
  readonly pretence = new Quantity<'manual' | 'simulated'>();
  /** Has a value while all data is refused for arriving too late: by how much. */
  lateness: { readonly byMs: number; readonly untilMs: number } | null = null;

  // Receivers go on printing these when the fix is lost.
  readonly fixKind = new Quantity<FixKind>(this.position);
  readonly fixDimensions = new Quantity<2 | 3>(this.position);
  readonly ellipsoidalHeightM = new Quantity<number>(this.position);
  readonly seaLevelHeightM = new Quantity<number>(this.position);
  readonly geoidalSeparationM = new Quantity<number>(this.position);
  readonly correctionAgeSeconds = new Quantity<number>(this.position);
  readonly stationId = new Quantity<number>(this.position);
  readonly satellitesUsed = new Quantity<number>(this.position);
  readonly hdop = new Quantity<number>(this.position);
  readonly vdop = new Quantity<number>(this.position);
  readonly pdop = new Quantity<number>(this.position);
  readonly tdop = new Quantity<number>(this.position);
  readonly velocity = new Quantity<Velocity>(this.position);
  readonly errors = new Quantity<ErrorStatistics>(this.position);
  readonly integrity = new Quantity<IntegrityCheck>(this.position);
  /** The status in GNS and RMC. */
  readonly navigationStatus = new Quantity<Verdict>(this.position);

  /** The talker of the fix, which hints at the constellation. */
  readonly fixTalker = new Quantity<string>(this.position);
  readonly isFixModeAutomatic = new Quantity<boolean>();
  readonly skyLists = new Sky();
  /** The lists, for as long as satellites in view are reported. */
  readonly sky = new Quantity<Sky>();
  readonly datum = new Quantity<Datum>();

  /** The time of day, from messages whose time can be trusted. */
  readonly utcSeconds = new Quantity<number>();
  /** Local time less UTC. */
  readonly localOffsetMinutes = new Quantity<number>();

  /** Heading and attitude take no new value while the settings that shape them are in doubt. */
  headingHold: Hold = 'none';
  readonly headingRad = new Quantity<number>();
  /** Whether the gyro carries the heading, rather than the antennas. */
  readonly isCoasting = new Quantity<boolean>();
  readonly magneticHeading = new Quantity<MagneticHeading>();
  /** East is positive. */
  readonly variationRad = new Quantity<number>();
  readonly rateOfTurnRadPerSecond = new Quantity<number>();
  readonly pitchRad = new Quantity<number>();
  readonly rollRad = new Quantity<number>();
  readonly heaveM = new Quantity<number>();

  constructor(
    readonly calendar: Calendar,
    readonly acceptsSimulated: boolean,
  ) {}

  /** The worse of what RAIM and the position sentences say. */
  integrityVerdict(nowMs: number): Verdict | null {
    const checked = this.integrity.at(nowMs)?.verdict;
    const stated = this.navigationStatus.at(nowMs);
    return VERDICTS.findLast((verdict) => verdict === checked || verdict === stated) ?? null;
  }

  /** GGA often counts only GPS, or stops at 12, while the lists of satellites in use hold them all. */
  allSatellitesUsed(nowMs: number): number | null {
    const stated = this.satellitesUsed.at(nowMs);
    const listed = this.position.at(nowMs) === null ? 0 : this.skyLists.usage(nowMs).satellites.length;
    return listed > (stated ?? 0) ? listed : stated;
  }

  withdrawAll(): void {
    for (const member of Object.values(this)) if (member instanceof Quantity) member.withdraw();
    this.revision++;
  }
}
