import type { MessageOf } from '../../receiver/message.js';
import { MPS_PER_KNOT, MS_PER_DAY, RAD_PER_DEG } from '../../support/units.js';
import { bearingRadians, signedDegrees } from '../angles.js';
import type { Origin } from '../quantity.js';
import type { FixKind, NavigationState, Verdict } from '../state.js';
import {
  FIX_BY_QUALITY,
  isPretence,
  positionOf,
  readPosition,
  readTalkerAndTime,
  readTrustedTime,
  readVariation,
  refusesPretence,
  velocityOf,
  withAtlas,
} from './fix.js';
import { type MessageTime, positive, type Readers, timeOfDay } from './reader.js';

/** By the mode letter, best first. */
const FIX_BY_MODE: ReadonlyMap<string, FixKind> = new Map([
  ['R', 'rtkFixed'],
  ['F', 'rtkFloat'],
  ['P', 'precise'],
  ['D', 'differential'],
  ['A', 'autonomous'],
  ['E', 'deadReckoning'],
  ['M', 'manual'],
  ['S', 'simulated'],
]);

const VERDICT_BY_STATUS: Partial<Record<string, Verdict>> = { S: 'safe', C: 'caution', U: 'unsafe' };

/** There may be a letter for each constellation. */
function bestFix(modes: string | null): FixKind | null {
  if (modes?.length === 1) return FIX_BY_MODE.get(modes) ?? null;
  for (const [letter, kind] of FIX_BY_MODE) if (modes?.includes(letter) === true) return kind;
  return null;
}

/** Sentences from before NMEA 2.3 have a status and no mode. */
function fixByStatus({ status, mode }: MessageOf<'RMC' | 'GLL'>): FixKind | null {
  if (status !== 'A') return null;
  return mode === null ? 'autonomous' : bestFix(mode);
}

/** GLL of NMEA 1.5 ends after the position, or after the time. */
function hasNoFlag({ status, mode }: MessageOf<'GLL'>): boolean {
  return status === null && mode === null;
}

function readNavigationStatus(
  { navigationStatus }: MessageOf<'GNS' | 'RMC'>,
  nav: NavigationState,
  origin: Origin,
): void {
  nav.navigationStatus.offer(VERDICT_BY_STATUS[navigationStatus ?? ''] ?? null, origin);
}

function datedTime({ utcSeconds, date }: MessageOf<'RMC' | 'ZDA'>): MessageTime | null {
  if (utcSeconds === null) return null;
  return {
    utcSeconds,
    dateDays: date === null ? null : (Date.UTC(date.year, date.month - 1, date.day) / MS_PER_DAY) | 0,
  };
}

function readFullFix(
  fix: MessageOf<'GGA' | 'GNS'>,
  kind: FixKind | null,
  nav: NavigationState,
  origin: Origin,
): void {
  if (!readPosition(fix, kind, nav, origin)) return;
  const { altitudeM, geoidSeparationM } = fix;
  nav.fixKind.offer(withAtlas(kind, fix.stationId), origin);
  nav.satellitesUsed.offer(fix.satellitesUsed, origin);
  nav.hdop.offer(positive(fix.hdop), origin);
  nav.seaLevelHeightM.offer(altitudeM, origin);
  nav.geoidalSeparationM.offer(geoidSeparationM, origin);
  nav.ellipsoidalHeightM.offer(
    altitudeM === null || geoidSeparationM === null ? null : altitudeM + geoidSeparationM,
    origin,
  );
  // Many receivers print station 0000 while they use no corrections.
  const isCorrected = kind !== 'autonomous' && kind !== 'deadReckoning';
  nav.correctionAgeSeconds.offer(isCorrected ? fix.correctionAgeSeconds : null, origin);
  nav.stationId.offer(isCorrected ? fix.stationId : null, origin);
}

function readBriefFix(fix: MessageOf<'RMC' | 'GLL'>, nav: NavigationState, origin: Origin): boolean {
  const kind = fixByStatus(fix);
  // A void sentence may still be the only one that admits to a simulation.
  const admitted = kind === null ? bestFix(fix.mode) : null;
  if (isPretence(admitted) && refusesPretence(admitted, nav, origin)) return false;
  if (!readPosition(fix, kind, nav, origin)) return false;
  // Many receivers say only A or D here, whatever the fix.
  nav.fixKind.offerStandIn(kind, origin);
  return true;
}

/** It never overrules a sentence that has a flag, whichever way that points. */
function readUnflaggedFix(fix: MessageOf<'GLL'>, nav: NavigationState, origin: Origin): void {
  if (nav.position.isInvalid(origin.nowMs)) return;
  const position = positionOf(fix);
  nav.position.offerStandIn(position, origin);
  if (position === null || !nav.position.isFrom(origin.source)) return;
  nav.fixKind.offerStandIn('autonomous', origin);
  readTalkerAndTime(nav, origin);
}

function metresPerSecond(knots: number | null): number | null {
  return knots === null ? null : knots * MPS_PER_KNOT;
}

function degrees(minutes: number | null): number | null {
  return minutes === null ? null : minutes / 60;
}

export const POSITION_SENTENCE_READERS: Readers = {
  GGA: {
    kinds: ['position', 'dops'],
    rank: 60,
    time: timeOfDay,
    place: (fix) => (fix.quality ? fix : null),
    read: (fix, nav, origin) => readFullFix(fix, FIX_BY_QUALITY[fix.quality ?? 0] ?? null, nav, origin),
  },
  GNS: {
    kinds: ['position', 'dops'],
    // Above GGA, which often counts only the GPS satellites.
    rank: 65,
    time: timeOfDay,
    place: (fix) => (bestFix(fix.mode) === null ? null : fix),
    read(fix, nav, origin) {
      readFullFix(fix, bestFix(fix.mode), nav, origin);
      readNavigationStatus(fix, nav, origin);
    },
  },
  GLL: {
    kinds: ['position'],
    rank: 30,
    time: timeOfDay,
    place: (fix) => (hasNoFlag(fix) || fixByStatus(fix) !== null ? fix : null),
    read: (fix, nav, origin) => void (hasNoFlag(fix) ? readUnflaggedFix : readBriefFix)(fix, nav, origin),
  },
  RMC: {
    kinds: ['position', 'velocity', 'date', 'variation'],
    rank: 40,
    time: (fix) => (fixByStatus(fix) === null ? timeOfDay(fix) : datedTime(fix)),
    place: (fix) => (fixByStatus(fix) === null ? null : fix),
    speedMps: ({ speedKnots }) => metresPerSecond(speedKnots),
    read(fix, nav, origin) {
      if (readBriefFix(fix, nav, origin)) {
        nav.velocity.offer(
          velocityOf(bearingRadians(fix.courseTrueDeg), metresPerSecond(fix.speedKnots)),
          origin,
        );
        readVariation(fix.variationDeg, nav, origin);
        readNavigationStatus(fix, nav, origin);
      } else {
        nav.velocity.invalidate(origin);
      }
    },
  },
  VTG: {
    kinds: ['velocity', 'variation'],
    rank: 45,
    read({ mode, courseTrueDeg, courseMagneticDeg, speedKnots, speedKmh }, nav, origin) {
      const kind = mode === null ? 'autonomous' : bestFix(mode);
      if (refusesPretence(kind, nav, origin) || kind === null) return nav.velocity.invalidate(origin);
      const speedMps = metresPerSecond(speedKnots) ?? (speedKmh === null ? null : speedKmh / 3.6);
      // With no true course, some receivers put the variation in the magnetic one; a boat under way has a course.
      const isCourseMagnetic = courseTrueDeg === null && courseMagneticDeg !== null && speedMps !== 0;
      if (isCourseMagnetic) {
        nav.velocity.offerStandIn(
          { courseRad: bearingRadians(courseMagneticDeg), isCourseMagnetic, speedMps },
          origin,
        );
      } else {
        nav.velocity.offer(velocityOf(bearingRadians(courseTrueDeg), speedMps), origin);
      }
      // A receiver with no magnetic model prints the same course twice.
      if (courseTrueDeg !== null && courseMagneticDeg !== null && courseTrueDeg !== courseMagneticDeg) {
        nav.variationRad.offerStandIn(signedDegrees(courseTrueDeg - courseMagneticDeg) * RAD_PER_DEG, origin);
      }
    },
  },
  ZDA: {
    kinds: ['date'],
    rank: 10,
    time: datedTime,
    read({ utcSeconds, zoneHours, zoneMinutes }, nav, origin) {
      if (utcSeconds === null) return;
      readTrustedTime(nav, origin);
      if (zoneHours === null) return nav.localOffsetMinutes.offer(null, origin);
      // The zone is what turns local time into UTC, and its minutes take the sign of its hours.
      const minutes =
        zoneHours === 0 ? (zoneMinutes ?? 0) : Math.sign(zoneHours) * Math.abs(zoneMinutes ?? 0);
      nav.localOffsetMinutes.offer(0 - (zoneHours * 60 + minutes), origin);
    },
  },
  DTM: {
    kinds: ['datum'],
    rank: 10,
    read: (datum, nav, origin) =>
      nav.datum.offer(
        datum.localDatum === null
          ? null
          : {
              local: datum.localDatum + (datum.subdivision ?? ''),
              reference: datum.referenceDatum,
              latitudeOffsetDeg: degrees(datum.latitudeOffsetMinutes),
              longitudeOffsetDeg: degrees(datum.longitudeOffsetMinutes),
              altitudeOffsetM: datum.altitudeOffsetM,
            },
        origin,
      ),
  },
};
