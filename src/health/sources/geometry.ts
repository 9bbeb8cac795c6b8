import { RAD_PER_DEG } from '../../support/units.js';

export interface Position {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

export const EARTH_RADIUS_M = 6_371_000;

export function distanceM(from: Position, to: Position): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RAD_PER_DEG) / 2) ** 2;
  const parallels = Math.cos(from.latitudeDeg * RAD_PER_DEG) * Math.cos(to.latitudeDeg * RAD_PER_DEG);
  const central =
    haversine(to.latitudeDeg - from.latitudeDeg) + parallels * haversine(to.longitudeDeg - from.longitudeDeg);
  return 2 * EARTH_RADIUS_M * Math.asin(Math.sqrt(Math.min(1, Math.abs(central))));
}

/** The smaller angle between two directions. */
export function turnRad(fromRad: number, toRad: number): number {
  const turn = Math.abs(toRad - fromRad) % (2 * Math.PI);
  return Math.min(turn, 2 * Math.PI - turn);
}
