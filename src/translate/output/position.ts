import {
  altitudeDeltaPgn,
  cogSogPgn,
  datumPgn,
  DirectionReference,
  encode,
  FixMethod,
  gnssPositionPgn,
  GnssSystem,
  Integrity,
  positionDeltaPgn,
  positionRapidPgn,
} from '../../../pgn/index.js';
import { signedDegrees } from '../../nav/angles.js';
import type { Epoch } from '../../nav/epoch.js';
import type { NavigationState, Velocity } from '../../nav/state.js';
import { secondsBetween } from '../../nav/time-of-day.js';
import type { DeltaOrigin, OutputContext } from './context.js';
import { type Output, sidOf } from './output.js';

const SYSTEM_BY_TALKER: Partial<Record<string, number>> = {
  GP: GnssSystem.gps,
  GL: GnssSystem.glonass,
  GA: GnssSystem.galileo,
};

const METHODS = { ...FixMethod, autonomous: FixMethod.gnss, differential: FixMethod.dgnss } as const;

function fixMethod(nav: NavigationState, nowMs: number): number | null {
  if (nav.position.at(nowMs) === null) return FixMethod.noFix;
  const kind = nav.fixKind.at(nowMs);
  return kind === null ? null : METHODS[kind];
}

/** The field has codes only for mixes of GPS, GLONASS and SBAS, so further systems go unmentioned. */
function fixSystem(nav: NavigationState, nowMs: number): number | null {
  const used = nav.sky.at(nowMs)?.usage(nowMs).systems;
  if (used === undefined || used.size === 0) return SYSTEM_BY_TALKER[nav.fixTalker.at(nowMs) ?? ''] ?? null;
  if (used.has('gps')) {
    if (used.has('sbas')) return used.has('glonass') ? GnssSystem.gpsSbasGlonass : GnssSystem.gpsSbas;
    return used.has('glonass') ? GnssSystem.gpsGlonass : GnssSystem.gps;
  }
  if (used.has('glonass')) return GnssSystem.glonass;
  return used.has('galileo') ? GnssSystem.galileo : null;
}

function courseReference(velocity: Velocity | null): number {
  return velocity?.isCourseMagnetic === true ? DirectionReference.magnetic : DirectionReference.true;
}

export const positionRapid: Output = {
  definition: positionRapidPgn,
  onByDefault: true,
  kinds: ['position'],
  extras: [],
  reportsNoFix: true,
  triggers: (nav) => [nav.position],
  payload: (context, _epoch, nowMs) =>
    encode(positionRapidPgn, context.position(nowMs) ?? { latitudeDeg: null, longitudeDeg: null }),
};

export const cogSog: Output = {
  definition: cogSogPgn,
  onByDefault: true,
  kinds: ['velocity'],
  extras: [],
  reportsNoFix: true,
  triggers: (nav) => [nav.velocity],
  payload(context, epoch, nowMs) {
    const velocity = context.velocity(nowMs);
    return encode(cogSogPgn, {
      sid: sidOf(epoch),
      reference: courseReference(velocity),
      cogRad: velocity?.courseRad ?? null,
      sogMps: velocity?.speedMps ?? null,
    });
  },
};

export const gnssPosition: Output = {
  definition: gnssPositionPgn,
  onByDefault: true,
  kinds: ['position'],
  extras: ['date', 'dops'],
  reportsNoFix: true,
  triggers: (nav) => [nav.position],
  companions: (nav) => [
    nav.ellipsoidalHeightM,
    nav.geoidalSeparationM,
    nav.hdop,
    nav.pdop,
    nav.navigationStatus,
  ],
  payload(context, epoch, nowMs) {
    const { nav } = context;
    const position = context.position(nowMs);
    // Nothing that describes a fix outlives it.
    const fixMs = position === null ? Infinity : nowMs;
    const timeSeconds = epoch === null ? nav.utcSeconds.at(nowMs) : epoch.utcSeconds;
    const id = nav.stationId.at(fixMs);
    const correctionAgeSeconds = nav.correctionAgeSeconds.at(fixMs);
    return encode(gnssPositionPgn, {
      sid: sidOf(epoch),
      dateDays: timeSeconds === null ? null : nav.calendar.dateAt(timeSeconds),
      timeSeconds,
      latitudeDeg: position?.latitudeDeg ?? null,
      longitudeDeg: position?.longitudeDeg ?? null,
      altitudeM: context.altitudeM(fixMs),
      system: fixSystem(nav, fixMs),
      method: fixMethod(nav, nowMs),
      integrity: Integrity[nav.integrityVerdict(fixMs) ?? 'notChecked'],
      satellitesUsed: nav.allSatellitesUsed(fixMs),
      hdop: nav.hdop.at(fixMs),
      pdop: nav.pdop.at(fixMs),
      geoidalSeparationM: nav.geoidalSeparationM.at(fixMs),
      stations:
        id === null && correctionAgeSeconds === null ? [] : [{ type: null, id, correctionAgeSeconds }],
    });
  },
  onSent(context, epoch, nowMs) {
    const position = context.position(nowMs);
    context.deltaOrigin =
      epoch === null || position === null ? null : { epoch, position, altitudeM: context.altitudeM(nowMs) };
  },
};

/** Null when the fix is lost. */
function originOf(context: OutputContext, epoch: Epoch | null): DeltaOrigin | null {
  return epoch === null ? null : context.deltaOrigin;
}

function secondsSince(origin: DeltaOrigin | null, epoch: Epoch | null): number | null {
  const from = origin?.epoch.utcSeconds ?? null;
  const to = epoch?.utcSeconds ?? null;
  // A clock that is coarser than the positions does not say how much time has passed.
  const isUnknown = from === null || to === null || (from === to && epoch !== origin?.epoch);
  return isUnknown ? null : secondsBetween(from, to);
}

function hasOrigin(context: OutputContext): boolean {
  return context.deltaOrigin !== null;
}

export const positionDelta: Output = {
  definition: positionDeltaPgn,
  onByDefault: true,
  kinds: ['position'],
  extras: [],
  triggers: (nav) => [nav.position],
  isPossible: hasOrigin,
  payload(context, epoch, nowMs) {
    const origin = originOf(context, epoch);
    const position = context.position(nowMs);
    const isKnown = origin !== null && position !== null;
    return encode(positionDeltaPgn, {
      sid: sidOf(origin?.epoch ?? null),
      timeDeltaSeconds: secondsSince(origin, epoch),
      latitudeDeltaDeg: isKnown ? position.latitudeDeg - origin.position.latitudeDeg : null,
      longitudeDeltaDeg: isKnown ? signedDegrees(position.longitudeDeg - origin.position.longitudeDeg) : null,
    });
  },
};

export const altitudeDelta: Output = {
  definition: altitudeDeltaPgn,
  onByDefault: true,
  kinds: ['position'],
  extras: ['velocity'],
  triggers: (nav) => [nav.position],
  companions: (nav) => [nav.velocity],
  isPossible: hasOrigin,
  payload(context, epoch, nowMs) {
    const { nav } = context;
    const origin = originOf(context, epoch);
    const velocity = origin === null ? null : context.velocity(nowMs);
    const fromM = origin?.altitudeM ?? null;
    // A height from an earlier epoch would pass for "no change".
    const isMeasured = nav.ellipsoidalHeightM.epoch === epoch || nav.seaLevelHeightM.epoch === epoch;
    const toM = isMeasured ? context.altitudeM(nowMs) : null;
    return encode(altitudeDeltaPgn, {
      sid: sidOf(origin?.epoch ?? null),
      timeDeltaSeconds: secondsSince(origin, epoch),
      method: fixMethod(nav, nowMs),
      reference: courseReference(velocity),
      cogRad: velocity?.courseRad ?? null,
      altitudeDeltaM: fromM === null || toM === null ? null : toM - fromM,
    });
  },
};

export const datum: Output = {
  definition: datumPgn,
  onByDefault: true,
  kinds: ['datum'],
  extras: [],
  triggers: (nav) => [nav.datum],
  payload({ nav }, _epoch, nowMs) {
    const value = nav.datum.at(nowMs);
    return encode(datumPgn, {
      localDatum: value?.local ?? null,
      latitudeOffsetDeg: value?.latitudeOffsetDeg ?? null,
      longitudeOffsetDeg: value?.longitudeOffsetDeg ?? null,
      altitudeOffsetM: value?.altitudeOffsetM ?? null,
      referenceDatum: value?.reference ?? null,
    });
  },
};
