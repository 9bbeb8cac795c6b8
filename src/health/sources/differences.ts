// How far two sources differ at one moment, and how far sound ones may.
import { RAD_PER_DEG } from '../../support/units.js';
import { distanceM, turnRad } from './geometry.js';
import type { Reading, Readings } from './source.js';

/** What two receivers without corrections may differ by. */
const POSITION_NOISE_M = 30;
const TRUE_HEADING_DEG = 10;
/** Adds the deviation that is left in a calibrated compass, and an old model of variation. */
const MAGNETIC_HEADING_DEG = 15;
/** A device may filter its measurement, or send it late, by this much. */
const LAG_MS = 2000;
/** A source that changes faster is jumping, which must not excuse it. */
const FASTEST_MPS = 50;
const FASTEST_TURN_RAD_PER_SECOND = 20 * RAD_PER_DEG;

export type Difference =
  | { readonly quantity: 'position'; readonly apartM: number; readonly allowedM: number }
  | {
      readonly quantity: 'heading';
      readonly apartDeg: number;
      readonly allowedDeg: number;
      /** Whether either heading is magnetic. */
      readonly isMagnetic: boolean;
    };

export function isTooLarge(difference: Difference): boolean {
  return difference.quantity === 'position'
    ? difference.apartM > difference.allowedM
    : difference.apartDeg > difference.allowedDeg;
}

/** How far the boat can have moved or turned between two measurements. */
function changeBetween<Value>(one: Reading<Value>, other: Reading<Value>, fastestPerSecond: number): number {
  const perSecond = Math.min(fastestPerSecond, Math.max(one.changePerSecond, other.changePerSecond));
  return (perSecond * (Math.abs(one.atMs - other.atMs) + LAG_MS)) / 1000;
}

export function positionDifference(
  { position: one }: Readings,
  { position: other }: Readings,
  antennaDistanceM: number,
): Difference | null {
  if (one === null || other === null) return null;
  return {
    quantity: 'position',
    apartM: distanceM(one.value, other.value),
    allowedM: antennaDistanceM + POSITION_NOISE_M + changeBetween(one, other, FASTEST_MPS),
  };
}

function between(
  one: Reading<number> | null,
  other: Reading<number> | null,
  isMagnetic: boolean,
): Difference | null {
  if (one === null || other === null) return null;
  const turnedDeg = changeBetween(one, other, FASTEST_TURN_RAD_PER_SECOND) / RAD_PER_DEG;
  return {
    quantity: 'heading',
    apartDeg: turnRad(one.value, other.value) / RAD_PER_DEG,
    allowedDeg: (isMagnetic ? MAGNETIC_HEADING_DEG : TRUE_HEADING_DEG) + turnedDeg,
    isMagnetic,
  };
}

/** A compass may hold a variation that was typed in long ago, so that of the true source comes first. */
function trueAgainstMagnetic(
  one: Readings,
  compass: Readings,
  busVariationRad: number | null,
): Difference | null {
  const variationRad = one.variationRad ?? compass.variationRad ?? busVariationRad;
  const magnetic = compass.magneticHeadingRad;
  if (magnetic === null || variationRad === null) return null;
  return between(one.trueHeadingRad, { ...magnetic, value: magnetic.value + variationRad }, true);
}

/** Null also for a true and a magnetic heading while no device gives the variation. */
export function headingDifference(
  one: Readings,
  other: Readings,
  busVariationRad: number | null,
): Difference | null {
  return (
    between(one.trueHeadingRad, other.trueHeadingRad, false) ??
    between(one.magneticHeadingRad, other.magneticHeadingRad, true) ??
    trueAgainstMagnetic(one, other, busVariationRad) ??
    trueAgainstMagnetic(other, one, busVariationRad)
  );
}
