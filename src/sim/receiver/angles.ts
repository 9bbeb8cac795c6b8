export const FULL_TURN_RAD = 2 * Math.PI;

/** The same direction, from 0 up to 360. */
export function compassDeg(degrees: number): number {
  return degrees - 360 * Math.floor(degrees / 360);
}

/** A starting angle that depends on nothing but the seed and which of its angles is meant. */
export function seededPhaseRad(seed: number, index: number): number {
  let hash = Math.imul(seed ^ Math.imul(index + 1, 0x9e3779b9), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return ((hash >>> 0) / 2 ** 32) * FULL_TURN_RAD;
}
