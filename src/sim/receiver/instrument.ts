import { compassDeg } from './angles.js';
import type { Configuration } from './configuration.js';
import type { Dilution } from './dilution.js';
import type { SimulationOptions } from './options.js';
import { Constellations, HIDDEN_SKY, type Sky, type System } from './sky.js';
import { type ReceiverTime, receiverTime } from './time.js';
import { type Truth, Voyage } from './voyage.js';

export const GEOID_SEPARATION_M = 39.8;
/** Satellites move a twelfth of a degree in this time. */
const SKY_STEP_S = 10;

export interface Fix {
  readonly altitudeM: number;
  readonly is3d: boolean;
  readonly dilution: Dilution;
  readonly rangeDeviationM: number;
  /** Both null without corrections. */
  readonly correctionAgeS: number | null;
  readonly station: string | null;
}

interface Attitude {
  readonly headingDeg: number;
  readonly pitchDeg: number;
  readonly rollDeg: number;
}

export const ATTITUDE_DEVIATION_DEG = 0.3;

/** The settings that shape the measurements and their wording, read once after each change. */
export interface Tuning {
  readonly maskDeg: number;
  readonly systems: readonly System[];
  readonly station: string | null;
  readonly heldAltitudeM: number | null;
  readonly headingOffsetDeg: number;
  readonly antennasGiveRoll: boolean;
  readonly tiltSign: number;
  readonly tiltBiasDeg: number;
  readonly variationDeg: number;
  readonly protectionRadiusM: number;
  readonly minuteDecimals: number;
  readonly headingDigits: number;
  readonly headingTalker: 'GP' | 'HE';
  readonly countsAllSystems: boolean;
  readonly beidouOffset: number;
}

/** One moment, as the receiver knows it. */
export interface Epoch {
  readonly time: ReceiverTime;
  readonly truth: Truth;
  readonly sky: Sky;
  readonly fix: Fix | null;
  readonly attitude: Attitude | null;
  readonly tuning: Tuning;
}

function tuningOf(config: Configuration, options: SimulationOptions): Tuning {
  const source = config.text('JDIFF');
  const heldAboveGeoidM = config.number('JALT', 1) - (config.text('JALT', 2) ? 0 : GEOID_SEPARATION_M);
  return {
    maskDeg: config.number('JMASK'),
    systems: ['GPS', 'GLONASS', 'Galileo', ...(config.isOn('JMODE,BDSOFF') ? [] : (['BeiDou'] as const))],
    station: source === 'WAAS' ? '0136' : source === 'BEACON' && options.hasBeacon ? '0761' : null,
    heldAltitudeM: config.text('JALT') === 'ALWAYS' ? heldAboveGeoidM : null,
    headingOffsetDeg: options.mountingErrorDeg + config.number('JATT,HBIAS'),
    antennasGiveRoll: config.isOn('JATT,ROLL'),
    tiltSign: config.isOn('JATT,NEGTILT') ? -1 : 1,
    tiltBiasDeg: config.number('JATT,PBIAS'),
    variationDeg: options.variationDeg,
    protectionRadiusM: config.number('JRAIM'),
    minuteDecimals: config.number('JNP'),
    headingDigits: config.isOn('JNMEA,PADHDG') ? 3 : 1,
    headingTalker: config.text('JATT,NMEAHE') === '1' ? 'HE' : 'GP',
    countsAllSystems: config.isOn('JNMEA,GGAALLGNSS'),
    beidouOffset: config.number('JNMEA,BDSOFFSET'),
  };
}

/** Measures the voyage. There is no noise and no smoothing, so that a test can compare with the truth. */
export class Instrument {
  readonly voyage: Voyage;
  private readonly constellations: Constellations;
  private tuning: Tuning;
  private sky = HIDDEN_SKY;
  private skyS = NaN;

  constructor(
    private readonly options: SimulationOptions,
    config: Configuration,
  ) {
    this.voyage = new Voyage(options);
    this.constellations = new Constellations(options);
    this.tuning = tuningOf(config, options);
  }

  retune(config: Configuration): void {
    this.tuning = tuningOf(config, this.options);
    this.skyS = NaN;
  }

  measure(steadyMs: number, fixLost: boolean, headingLost: boolean): Epoch {
    const { options, tuning } = this;
    const seconds = (steadyMs - options.startUtcMs) / 1000;
    const truth = this.voyage.at(seconds);
    const sky = fixLost ? HIDDEN_SKY : this.skyAt(seconds);
    const fix = sky.dilution && {
      altitudeM: tuning.heldAltitudeM ?? truth.altitudeM,
      is3d: tuning.heldAltitudeM === null,
      dilution: sky.dilution,
      rangeDeviationM: tuning.station === null ? 2 : 0.7,
      correctionAgeS: tuning.station === null ? null : 2 + (Math.floor(seconds) % 4),
      station: tuning.station,
    };
    const attitude = fix === null || headingLost || !options.hasHeading ? null : this.attitudeOf(truth);
    return { time: receiverTime(steadyMs, options), truth, sky, fix, attitude, tuning };
  }

  private skyAt(seconds: number): Sky {
    const skyS = Math.floor(seconds / SKY_STEP_S) * SKY_STEP_S;
    if (skyS !== this.skyS)
      this.sky = this.constellations.skyAt(skyS, this.tuning.maskDeg, this.tuning.systems);
    this.skyS = skyS;
    return this.sky;
  }

  private attitudeOf({ headingDeg, pitchDeg, rollDeg }: Truth): Attitude {
    const { headingOffsetDeg, antennasGiveRoll, tiltSign, tiltBiasDeg } = this.tuning;
    return {
      headingDeg: compassDeg(headingDeg + headingOffsetDeg),
      pitchDeg: antennasGiveRoll ? pitchDeg : tiltSign * pitchDeg + tiltBiasDeg,
      rollDeg: antennasGiveRoll ? tiltSign * rollDeg + tiltBiasDeg : rollDeg,
    };
  }
}
