import { compassDeg } from './angles.js';
import type { Configuration } from './configuration.js';
import { type Aid, takesCorrectionsHere } from './corrections.js';
import type { Dilution } from './dilution.js';
import { type LostFixOutput, MODELS } from './models.js';
import type { SimulationOptions } from './options.js';
import { Constellations, HIDDEN_SKY, type Sky, type System } from './sky.js';
import { type ReceiverTime, receiverTime } from './time.js';
import { type Truth, Voyage } from './voyage.js';

export const GEOID_SEPARATION_M = 39.8;
/** Satellites move a twelfth of a degree in this time. */
const SKY_STEP_S = 10;
const LONGEST_COAST_MS = 180_000;
const RTK_DEVIATION_M = { float: 0.2, fixed: 0.01 };

/** What keeps the receiver from measuring. */
export interface Hindrances {
  readonly fixLost: boolean;
  readonly headingLost: boolean;
  readonly coasting: boolean;
}

export interface Fix {
  readonly altitudeM: number;
  readonly is3d: boolean;
  readonly dilution: Dilution;
  readonly rangeDeviationM: number;
  /** Both null without corrections. */
  readonly correctionAgeS: number | null;
  readonly station: string | null;
  readonly rtk: Aid['rtk'];
}

interface Attitude {
  readonly headingDeg: number;
  readonly pitchDeg: number;
  readonly rollDeg: number;
  readonly isFromGyro: boolean;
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
  readonly lostFix: LostFixOutput;
  readonly isOld: boolean;
  readonly geneqRmc: boolean;
}

/** One moment, as the receiver knows it. */
export interface Epoch {
  readonly time: ReceiverTime;
  readonly truth: Truth;
  readonly sky: Sky;
  readonly fix: Fix | null;
  readonly attitude: Attitude | null;
  readonly tuning: Tuning;
  /** What the sentences of position and motion say in place of this moment, while a lost fix is repeated. */
  readonly repeated: Epoch | null;
}

/** The corrections that the receiver gets by itself. A current one falls back on SBAS when its port gives none. */
export function ownSource(
  config: Configuration,
  { model, hasBeacon }: SimulationOptions,
): { kind: string; station: string } | null {
  const source = config.text('JDIFF');
  if (source === 'WAAS' || (takesCorrectionsHere(config) && !MODELS[model].isOld))
    return { kind: 'SBAS', station: '0136' };
  if (source === 'LBAND') return { kind: 'ATLAS', station: '4715' };
  // The manual gives e-Dif no station.
  if (source === 'X') return { kind: 'EDIF', station: '0000' };
  return source === 'BEACON' && hasBeacon ? { kind: 'RTCM2', station: '0761' } : null;
}

function tuningOf(config: Configuration, options: SimulationOptions): Tuning {
  const heldAboveGeoidM = config.number('JALT', 1) - (config.text('JALT', 2) ? 0 : GEOID_SEPARATION_M);
  const { isOld } = MODELS[options.model];
  const beidou = config.isOn('JMODE,BDSOFF') ? [] : (['BeiDou'] as const);
  const repetition = config.isOn('JMODE,TIMEKEEP') ? 'timekeep' : 'repeat';
  return {
    maskDeg: config.number('JMASK'),
    systems: isOld ? ['GPS'] : ['GPS', 'GLONASS', 'Galileo', ...beidou],
    station: ownSource(config, options)?.station ?? null,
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
    lostFix: config.isOn('JMODE,NULLNMEA') ? 'blank' : repetition,
    isOld,
    geneqRmc: options.geneqRmc,
  };
}

/** Measures the voyage. There is no noise and no smoothing, so that a test can compare with the truth. */
export class Instrument {
  readonly voyage: Voyage;
  private readonly constellations: Constellations;
  private tuning: Tuning;
  private sky = HIDDEN_SKY;
  private skyS = NaN;
  private lastWithFix: Epoch | null = null;
  private coastEndsMs = Infinity;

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

  measure(steadyMs: number, { fixLost, headingLost, coasting }: Hindrances, aid: Aid | null): Epoch {
    const { options, tuning } = this;
    const seconds = (steadyMs - options.startUtcMs) / 1000;
    const truth = this.voyage.at(seconds);
    const sky = fixLost ? HIDDEN_SKY : this.skyAt(seconds);
    const station = aid?.station ?? tuning.station;
    const fix = sky.dilution && {
      altitudeM: tuning.heldAltitudeM ?? truth.altitudeM,
      is3d: tuning.heldAltitudeM === null,
      dilution: sky.dilution,
      rangeDeviationM: aid?.rtk ? RTK_DEVIATION_M[aid.rtk] : station === null ? 2 : 0.7,
      correctionAgeS: aid?.ageS ?? (station === null ? null : 2 + (Math.floor(seconds) % 4)),
      station,
      rtk: aid?.rtk ?? null,
    };
    this.coastEndsMs = coasting ? Math.min(this.coastEndsMs, steadyMs + LONGEST_COAST_MS) : Infinity;
    const knowsHeading = coasting ? steadyMs < this.coastEndsMs : fix !== null;
    const attitude =
      knowsHeading && !headingLost && options.hasHeading ? this.attitudeOf(truth, coasting) : null;
    const time = receiverTime(steadyMs, options);
    const epoch = { time, truth, sky, fix, attitude, tuning, repeated: fix ? null : this.repetition(time) };
    if (fix !== null) this.lastWithFix = epoch;
    return epoch;
  }

  private repetition(time: ReceiverTime): Epoch | null {
    const { lastWithFix, tuning } = this;
    if (lastWithFix === null || tuning.lostFix === 'blank') return null;
    return tuning.lostFix === 'timekeep' ? { ...lastWithFix, time } : lastWithFix;
  }

  private skyAt(seconds: number): Sky {
    const skyS = Math.floor(seconds / SKY_STEP_S) * SKY_STEP_S;
    if (skyS !== this.skyS)
      this.sky = this.constellations.skyAt(skyS, this.tuning.maskDeg, this.tuning.systems);
    this.skyS = skyS;
    return this.sky;
  }

  private attitudeOf({ headingDeg, pitchDeg, rollDeg }: Truth, isFromGyro: boolean): Attitude {
    const { headingOffsetDeg, antennasGiveRoll, tiltSign, tiltBiasDeg } = this.tuning;
    return {
      headingDeg: compassDeg(headingDeg + headingOffsetDeg),
      pitchDeg: antennasGiveRoll ? pitchDeg : tiltSign * pitchDeg + tiltBiasDeg,
      rollDeg: antennasGiveRoll ? tiltSign * rollDeg + tiltBiasDeg : rollDeg,
      isFromGyro,
    };
  }
}
