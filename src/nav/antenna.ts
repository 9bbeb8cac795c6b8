// From the antenna to the boat's reference point. The boat is taken to be level.
import { RAD_PER_DEG } from '../support/units.js';
import { asBearing, signedDegrees } from './angles.js';
import type { Epoch } from './epoch.js';
import type { NavigationState, Position, Velocity } from './state.js';
import { secondsBetween } from './time-of-day.js';

/** Where the antenna stands, seen from the reference point. */
export interface AntennaPlace {
  readonly forwardM: number;
  readonly starboardM: number;
}

/** Over the ground, along the boat's axes. */
export interface BoatVelocity {
  readonly forwardMps: number;
  readonly starboardMps: number;
}

// WGS 84
const EQUATOR_RADIUS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
/** Closer to a pole, north and east are not the same from one end of a ship to the other. */
const HIGHEST_LATITUDE_DEG = 89;

/** The true heading at another epoch, carried there by the rate of turn, so that nothing has to wait for it. */
export function headingAt(nav: NavigationState, epoch: Epoch | null, nowMs: number): number | null {
  const headingRad = nav.headingRad.at(nowMs);
  const own = nav.headingRad.epoch;
  if (headingRad === null || own === null || epoch === null || own === epoch) return headingRad;
  const seconds =
    own.utcSeconds === null || epoch.utcSeconds === null
      ? (epoch.openedMs - own.openedMs) / 1000
      : secondsBetween(own.utcSeconds, epoch.utcSeconds);
  // Further apart than a value lives, the receiver's clock has stepped.
  const isSameClock = Math.abs(seconds * 1000) <= nav.headingRad.expiresMs - nav.headingRad.arrivedMs;
  return asBearing(headingRad + (isSameClock ? seconds * (nav.rateOfTurnRadPerSecond.at(nowMs) ?? 0) : 0));
}

export function referencePosition(antenna: Position, place: AntennaPlace, headingRad: number): Position {
  if (Math.abs(antenna.latitudeDeg) > HIGHEST_LATITUDE_DEG) return antenna;
  const [sin, cos] = [Math.sin(headingRad), Math.cos(headingRad)];
  const northM = place.forwardM * cos - place.starboardM * sin;
  const eastM = place.forwardM * sin + place.starboardM * cos;
  const latitudeRad = antenna.latitudeDeg * RAD_PER_DEG;
  const flatness = 1 - ECCENTRICITY_SQUARED * Math.sin(latitudeRad) ** 2;
  const eastRadiusM = EQUATOR_RADIUS_M / Math.sqrt(flatness);
  const northRadiusM = (eastRadiusM * (1 - ECCENTRICITY_SQUARED)) / flatness;
  return {
    latitudeDeg: antenna.latitudeDeg - northM / northRadiusM / RAD_PER_DEG,
    longitudeDeg: signedDegrees(
      antenna.longitudeDeg - eastM / (eastRadiusM * Math.cos(latitudeRad)) / RAD_PER_DEG,
    ),
  };
}

/** Null unless the speed has a true direction, or is zero and needs none. */
export function boatVelocity(velocity: Velocity, headingRad: number): BoatVelocity | null {
  const { courseRad, isCourseMagnetic, speedMps } = velocity;
  if (speedMps === 0) return { forwardMps: 0, starboardMps: 0 };
  if (speedMps === null || courseRad === null || isCourseMagnetic) return null;
  return {
    forwardMps: speedMps * Math.cos(courseRad - headingRad),
    starboardMps: speedMps * Math.sin(courseRad - headingRad),
  };
}

/** Takes out the antenna's swing around the reference point. */
export function referenceVelocity(
  antenna: Velocity,
  place: AntennaPlace,
  headingRad: number,
  turnRadPerSecond: number,
): Velocity {
  const measured = boatVelocity(antenna, headingRad);
  if (measured === null) return antenna;
  const forwardMps = measured.forwardMps + turnRadPerSecond * place.starboardM;
  const starboardMps = measured.starboardMps - turnRadPerSecond * place.forwardM;
  const speedMps = Math.hypot(forwardMps, starboardMps);
  const courseRad = speedMps === 0 ? null : asBearing(headingRad + Math.atan2(starboardMps, forwardMps));
  return { courseRad, isCourseMagnetic: false, speedMps };
}
