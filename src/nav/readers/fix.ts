import { ATLAS_STATIONS } from '../../receiver/corrections/format.js';
import { asBearing, radians } from '../angles.js';
import type { Origin } from '../quantity.js';
import type { FixKind, NavigationState, Position, Velocity } from '../state.js';
import { stepSecondsBetween } from '../time-of-day.js';
import type { Coordinates } from './reader.js';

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

/** Above every message: one that admits to a simulation overrules those that do not. */
const ADMISSION_RANK = 500;

/** Sentences call Atlas RTK. This gives it the kinds that it has in the binary blocks. */
export function withAtlas(kind: FixKind | null, stationId: number | null): FixKind | null {
  if ((kind !== 'rtkFixed' && kind !== 'rtkFloat') || !ATLAS_STATIONS.includes(stationId)) return kind;
  return kind === 'rtkFixed' ? 'precise' : 'differential';
}

export function isPretence(kind: FixKind | null): kind is 'manual' | 'simulated' {
  return kind === 'manual' || kind === 'simulated';
}

/** 0° N 0° E is what some receivers print for no position. */
export function positionOf({ latitudeDeg, longitudeDeg }: Coordinates): Position | null {
  if (latitudeDeg === null || longitudeDeg === null || (latitudeDeg === 0 && longitudeDeg === 0)) return null;
  return { latitudeDeg, longitudeDeg };
}

/** Notes what a message says of simulation, and says whether its position is refused for that. */
export function refusesPretence(kind: FixKind | null, nav: NavigationState, origin: Origin): boolean {
  nav.pretence.offer(isPretence(kind) ? kind : null, origin);
  if (!isPretence(kind) || nav.acceptsSimulated) return false;
  nav.position.invalidate({ ...origin, rank: ADMISSION_RANK });
  return true;
}

/** Takes the position and its time if the message vouches for them, and says whether it did. No kind is no fix. */
export function readPosition(
  place: Coordinates,
  kind: FixKind | null,
  nav: NavigationState,
  origin: Origin,
): boolean {
  if (refusesPretence(kind, nav, origin)) return false;
  const position = kind === null ? null : positionOf(place);
  if (position === null) {
    nav.position.invalidate(origin);
    return false;
  }
  nav.position.offer(position, origin);
  readTalkerAndTime(nav, origin);
  return true;
}

export function readTalkerAndTime(nav: NavigationState, origin: Origin): void {
  if (origin.source.talker !== '') nav.fixTalker.offer(origin.source.talker, origin);
  readTrustedTime(nav, origin);
}

export function readTrustedTime(nav: NavigationState, origin: Origin): void {
  const { source, epoch, nowMs } = origin;
  if (epoch.utcSeconds === null || epoch.sequence < (nav.utcSeconds.epoch?.sequence ?? 0)) return;
  // Only the message that gave the time may put it back, as when the receiver corrects its clock.
  const knownSeconds = nav.utcSeconds.isFrom(source) ? null : nav.utcSeconds.at(nowMs);
  if (knownSeconds !== null && stepSecondsBetween(knownSeconds, epoch.utcSeconds) < 0) return;
  nav.calendar.followTime(epoch.utcSeconds, nowMs);
  nav.utcSeconds.offer(epoch.utcSeconds, origin);
}

/** Many receivers print zero for a variation that they do not know, so any other source is better. */
export function readVariation(degrees: number | null, nav: NavigationState, origin: Origin): void {
  if (degrees === 0) nav.variationRad.offerStandIn(0, origin);
  else nav.variationRad.offer(radians(degrees), origin);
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
