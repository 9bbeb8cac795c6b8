import { VariationSource } from '../../../pgn/index.js';
import { asBearing } from '../../nav/angles.js';
import { type AntennaPlace, headingAt, referencePosition, referenceVelocity } from '../../nav/antenna.js';
import type { Epoch } from '../../nav/epoch.js';
import { MagneticModel } from '../../nav/magnetic-model.js';
import type { MagneticHeading, NavigationState, Position, Velocity } from '../../nav/state.js';
import { RAD_PER_DEG } from '../../support/units.js';
import { antennaOffset, type OutputOverrides, type OutputSettings, type Sign } from './settings.js';

/** The last 129029 with a fix, from which 129027 and 129028 are offsets. */
export interface DeltaOrigin {
  readonly epoch: Epoch;
  readonly position: Position;
  readonly altitudeM: number | null;
}

export interface Variation {
  readonly variationRad: number;
  readonly source: number;
}

/** A variation of exactly zero is a placeholder where the model is further from it than this. */
const PLAUSIBLE_ZERO_RAD = RAD_PER_DEG;

/** What the outputs share: the state, the settings, and the values that depend on both. */
export class OutputContext {
  deltaOrigin: DeltaOrigin | null = null;
  private readonly model = new MagneticModel();
  /** Kept while the model has no position to work from. */
  private isZeroPlausible = true;
  private readonly antenna: AntennaPlace | null;

  constructor(
    readonly nav: NavigationState,
    readonly settings: OutputSettings,
    public overrides: OutputOverrides,
  ) {
    this.antenna = antennaOffset(settings);
  }

  isInverted(sign: Sign): boolean {
    return this.overrides[sign] ?? this.settings[sign];
  }

  /** That of the reference point; without heading, the antenna's own. */
  position(nowMs: number): Position | null {
    const { nav, antenna } = this;
    const position = nav.position.at(nowMs);
    if (position === null || antenna === null) return position;
    const headingRad = headingAt(nav, nav.position.epoch, nowMs);
    return headingRad === null ? position : referencePosition(position, antenna, headingRad);
  }

  /** That of the reference point; without heading and rate of turn, the antenna's own. */
  velocity(nowMs: number): Velocity | null {
    const { nav, antenna } = this;
    const velocity = nav.velocity.at(nowMs);
    if (velocity === null || antenna === null) return velocity;
    const headingRad = headingAt(nav, nav.velocity.epoch, nowMs);
    const turnRadPerSecond = nav.rateOfTurnRadPerSecond.at(nowMs);
    return headingRad === null || turnRadPerSecond === null
      ? velocity
      : referenceVelocity(velocity, antenna, headingRad, turnRadPerSecond);
  }

  /** The true heading less the variation, or else the receiver's own magnetic heading. */
  magneticHeading(nowMs: number): MagneticHeading | null {
    const trueRad = this.nav.headingRad.at(nowMs);
    const variation = trueRad === null ? null : this.variation(nowMs);
    return trueRad === null || variation === null
      ? this.nav.magneticHeading.at(nowMs)
      : { headingRad: asBearing(trueRad - variation.variationRad), deviationRad: null };
  }

  altitudeM(nowMs: number): number | null {
    return this.settings.altitude === 'ellipsoid'
      ? this.nav.ellipsoidalHeightM.at(nowMs)
      : this.seaLevelHeightM(nowMs);
  }

  seaLevelHeightM(nowMs: number): number | null {
    const ellipsoidalM = this.nav.ellipsoidalHeightM.at(nowMs);
    const separationM = this.nav.geoidalSeparationM.at(nowMs);
    return ellipsoidalM === null || separationM === null
      ? this.nav.seaLevelHeightM.at(nowMs)
      : ellipsoidalM - separationM;
  }

  variation(nowMs: number): Variation | null {
    const manualRad = this.overrides.variationRad ?? this.settings.variationRad;
    if (manualRad !== null) return { variationRad: manualRad, source: VariationSource.manual };
    const receiverRad = this.nav.variationRad.at(nowMs);
    if (receiverRad !== null && receiverRad !== 0)
      return { variationRad: receiverRad, source: VariationSource.calculated };

    const position = this.nav.position.at(nowMs);
    const dateDays = this.dateDays(nowMs);
    const modelRad =
      position === null || dateDays === null ? null : this.model.variationRad(position, dateDays);
    if (modelRad !== null) this.isZeroPlausible = Math.abs(modelRad) <= PLAUSIBLE_ZERO_RAD;
    if (receiverRad === 0 && this.isZeroPlausible)
      return { variationRad: 0, source: VariationSource.calculated };
    return modelRad === null ? null : { variationRad: modelRad, source: VariationSource.wmm2025 };
  }

  dateDays(nowMs: number): number | null {
    const utcSeconds = this.nav.utcSeconds.at(nowMs);
    return utcSeconds === null ? null : this.nav.calendar.dateAt(utcSeconds);
  }

  localOffsetMinutes(nowMs: number): number | null {
    return (
      this.overrides.localOffsetMinutes ??
      this.settings.localOffsetMinutes ??
      this.nav.localOffsetMinutes.at(nowMs)
    );
  }
}
