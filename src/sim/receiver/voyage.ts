import { RAD_PER_DEG } from '../../support/units.js';
import { compassDeg, FULL_TURN_RAD, seededPhaseRad } from './angles.js';
import type { SimulationOptions } from './options.js';

/** What the boat is really doing. */
export interface Truth {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** Of the antenna, above mean sea level. */
  readonly altitudeM: number;
  readonly courseDeg: number;
  readonly speedMps: number;
  readonly climbMps: number;
  readonly headingDeg: number;
  /** Positive to starboard. */
  readonly turnDegPerS: number;
  /** Positive bow up, starboard side down, and upwards. */
  readonly pitchDeg: number;
  readonly rollDeg: number;
  readonly heaveM: number;
}

const SPEED_MPS = 3;
const ANTENNA_HEIGHT_M = 3.5;
const LEG_S = 180;
const FIRST_COURSE_RAD = 40 * RAD_PER_DEG;
const TURN_RAD_PER_S = 3 * RAD_PER_DEG;
const YAW = { amplitudeDeg: 0.4, periodS: 11 };
/** In a turn, and yawing the same way. */
export const FASTEST_TURN_DEG_PER_S =
  TURN_RAD_PER_S / RAD_PER_DEG + (YAW.amplitudeDeg * FULL_TURN_RAD) / YAW.periodS;
const TURN_RADIUS_M = SPEED_MPS / TURN_RAD_PER_S;
/** The turn after which the next leg crosses the last one in its middle, which closes the figure. */
const TURN_S = (Math.PI + 2 * Math.atan((2 * TURN_RADIUS_M) / (SPEED_MPS * LEG_S))) / TURN_RAD_PER_S;
const LAP_S = 2 * (LEG_S + TURN_S);

const WGS84_RADIUS_M = 6_378_137;
const WGS84_ECCENTRICITY_SQUARED = 0.00669437999014;

interface Pose {
  readonly northM: number;
  readonly eastM: number;
  readonly courseRad: number;
}

interface Stretch {
  readonly startS: number;
  readonly from: Pose;
  readonly turnRadPerS: number;
}

function poseOn({ startS, from, turnRadPerS }: Stretch, lapS: number): Pose {
  const seconds = lapS - startS;
  const halfTurnRad = (turnRadPerS * seconds) / 2;
  const chordM = SPEED_MPS * (turnRadPerS === 0 ? seconds : (2 * Math.sin(halfTurnRad)) / turnRadPerS);
  return {
    northM: from.northM + chordM * Math.cos(from.courseRad + halfTurnRad),
    eastM: from.eastM + chordM * Math.sin(from.courseRad + halfTurnRad),
    courseRad: from.courseRad + 2 * halfTurnRad,
  };
}

function after(last: Stretch, durationS: number, turnRadPerS: number): Stretch {
  const startS = last.startS + durationS;
  return { startS, from: poseOn(last, startS), turnRadPerS };
}

const OUTWARD: Stretch = {
  startS: 0,
  from: { northM: 0, eastM: 0, courseRad: FIRST_COURSE_RAD },
  turnRadPerS: 0,
};
const TO_STARBOARD = after(OUTWARD, LEG_S, TURN_RAD_PER_S);
const HOMEWARD = after(TO_STARBOARD, TURN_S, 0);
const TO_PORT = after(HOMEWARD, LEG_S, -TURN_RAD_PER_S);

function stretchAt(lapS: number): Stretch {
  if (lapS < HOMEWARD.startS) return lapS < TO_STARBOARD.startS ? OUTWARD : TO_STARBOARD;
  return lapS < TO_PORT.startS ? HOMEWARD : TO_PORT;
}

class Wave {
  private readonly radPerS: number;

  constructor(
    private readonly amplitude: number,
    periodS: number,
    private readonly phaseRad: number,
  ) {
    this.radPerS = FULL_TURN_RAD / periodS;
  }

  at(seconds: number): number {
    return this.amplitude * Math.sin(this.radPerS * seconds + this.phaseRad);
  }

  rateAt(seconds: number): number {
    return this.amplitude * this.radPerS * Math.cos(this.radPerS * seconds + this.phaseRad);
  }
}

/**
 * A boat that motors round a figure of eight in a seaway: three minutes straight, a turn to starboard,
 * three minutes straight, a turn to port. It is a formula of time, so any moment can be asked in any order.
 */
export class Voyage {
  private readonly yawDeg: Wave;
  private readonly pitchDeg: Wave;
  private readonly rollDeg: Wave;
  private readonly heaveM: Wave;
  private readonly metresPerDegNorth: number;
  private readonly metresPerDegEast: number;

  constructor(private readonly options: SimulationOptions) {
    const { seed, latitudeDeg } = options;
    this.yawDeg = new Wave(YAW.amplitudeDeg, YAW.periodS, seededPhaseRad(seed, 0));
    this.pitchDeg = new Wave(2, 4.7, seededPhaseRad(seed, 1));
    this.rollDeg = new Wave(5, 6.1, seededPhaseRad(seed, 2));
    this.heaveM = new Wave(0.3, 5.3, seededPhaseRad(seed, 3));
    const latitudeRad = latitudeDeg * RAD_PER_DEG;
    const flattening = 1 - WGS84_ECCENTRICITY_SQUARED * Math.sin(latitudeRad) ** 2;
    const metresPerDeg = (WGS84_RADIUS_M / Math.sqrt(flattening)) * RAD_PER_DEG;
    this.metresPerDegNorth = (metresPerDeg * (1 - WGS84_ECCENTRICITY_SQUARED)) / flattening;
    this.metresPerDegEast = metresPerDeg * Math.cos(latitudeRad);
  }

  at(seconds: number): Truth {
    const lapS = seconds - LAP_S * Math.floor(seconds / LAP_S);
    const stretch = stretchAt(lapS);
    const { northM, eastM, courseRad } = poseOn(stretch, lapS);
    const courseDeg = compassDeg(courseRad / RAD_PER_DEG);
    const heaveM = this.heaveM.at(seconds);
    return {
      latitudeDeg: this.options.latitudeDeg + northM / this.metresPerDegNorth,
      longitudeDeg: compassDeg(this.options.longitudeDeg + eastM / this.metresPerDegEast + 180) - 180,
      altitudeM: ANTENNA_HEIGHT_M + heaveM,
      courseDeg,
      speedMps: SPEED_MPS,
      climbMps: this.heaveM.rateAt(seconds),
      headingDeg: compassDeg(courseDeg - this.options.leewayDeg + this.yawDeg.at(seconds)),
      turnDegPerS: stretch.turnRadPerS / RAD_PER_DEG + this.yawDeg.rateAt(seconds),
      pitchDeg: this.pitchDeg.at(seconds),
      rollDeg: this.rollDeg.at(seconds),
      heaveM,
    };
  }
}
