import { signedDegrees } from '../../../nav/angles.js';
import { RAD_PER_DEG } from '../../../support/units.js';

/** Further from opposite than this, a difference in speed through the water would show as bias. */
export const OPPOSITE_WITHIN_DEG = 15;

/** The means over one straight run. */
export interface Run {
  /** Without the bias that was in force. */
  readonly antennaHeadingDeg: number;
  readonly courseDeg: number;
  readonly speedKnots: number;
}

export function areOpposite(first: Run, second: Run): boolean {
  return (
    Math.abs(signedDegrees(first.antennaHeadingDeg - second.antennaHeadingDeg - 180)) <= OPPOSITE_WITHIN_DEG
  );
}

/** The direction of one vector less another. */
function differenceDeg(oneDeg: number, oneLength: number, otherDeg: number, otherLength: number): number {
  const along = (part: (radians: number) => number): number =>
    oneLength * part(oneDeg * RAD_PER_DEG) - otherLength * part(otherDeg * RAD_PER_DEG);
  return Math.atan2(along(Math.sin), along(Math.cos)) / RAD_PER_DEG;
}

/**
 * A steady current is part of both velocities over the ground, so their difference lies along the keel.
 * The mean of the two angles would be wrong wherever the current also runs along the track.
 */
export function biasFromRuns(first: Run, second: Run): number {
  const keelDeg = differenceDeg(first.courseDeg, first.speedKnots, second.courseDeg, second.speedKnots);
  return signedDegrees(keelDeg - differenceDeg(first.antennaHeadingDeg, 1, second.antennaHeadingDeg, 1));
}
