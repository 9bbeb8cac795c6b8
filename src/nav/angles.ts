import { RAD_PER_DEG } from '../support/units.js';

const TURN_RAD = 2 * Math.PI;

export function radians(degrees: number | null): number | null {
  return degrees === null ? null : degrees * RAD_PER_DEG;
}

/** The same direction from 0 up to 2π, so that 360° is north. */
export function asBearing(angleRad: number): number {
  return angleRad >= 0 && angleRad < TURN_RAD
    ? angleRad
    : angleRad - TURN_RAD * Math.floor(angleRad / TURN_RAD);
}

export function bearingRadians(degrees: number | null): number | null {
  return degrees === null ? null : asBearing(degrees * RAD_PER_DEG);
}

/** The same direction from -180° to 180°. */
export function signedDegrees(degrees: number): number {
  return degrees - 360 * Math.floor(degrees / 360 + 0.5);
}
