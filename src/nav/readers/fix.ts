import { asBearing } from '../angles.js';
import type { Origin } from '../quantity.js';
import type { FixKind, NavigationState, Velocity } from '../state.js';

interface Coordinates {
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
}

/** By the quality field of GGA. 9 is some makers' code for SBAS. */
export const FIX_BY_QUALITY: readonly (FixKind | null)[] = [
  null,
  'autonomous',
  'differential',
  'precise',
  'rtkFixed',
  'rtkFloat',
  'deadReckoning',
  'manual',
  'simulated',
  'differential',
];

/** Takes the position and its time if the message vouches for them, and says whether it did. */
export function readPosition(
  { latitudeDeg, longitudeDeg }: Coordinates,
  isValid: boolean,
  nav: NavigationState,
  origin: Origin,
): boolean {
  if (!isValid || latitudeDeg === null || longitudeDeg === null) {
    nav.position.invalidate(origin);
    return false;
  }
  nav.position.offer({ latitudeDeg, longitudeDeg }, origin);
  if (origin.source.talker !== '') nav.fixTalker.offer(origin.source.talker, origin);
  readTrustedTime(nav, origin);
  return true;
}

export function readTrustedTime(nav: NavigationState, origin: Origin): void {
  const { utcSeconds } = origin.epoch;
  if (utcSeconds === null) return;
  nav.calendar.followTime(utcSeconds, origin.nowMs);
  nav.utcSeconds.offer(utcSeconds, origin);
}

export function velocityOf(courseRad: number | null, speedMps: number | null): Velocity | null {
  return courseRad === null && speedMps === null ? null : { courseRad, isCourseMagnetic: false, speedMps };
}

/** At a standstill there is no course, rather than one of 0°. */
export function velocityFromParts(northMps: number | null, eastMps: number | null): Velocity | null {
  if (northMps === null || eastMps === null) return null;
  const speedMps = Math.hypot(northMps, eastMps);
  return velocityOf(speedMps === 0 ? null : asBearing(Math.atan2(eastMps, northMps)), speedMps);
}
