import { asBearing } from '../../nav/angles.js';
import type { Epoch } from '../../nav/epoch.js';
import { FIX_BY_QUALITY } from '../../nav/readers/fix.js';
import type { FixKind, NavigationState, Verdict } from '../../nav/state.js';
import { MPS_PER_KNOT } from '../../support/units.js';
import type { OutputContext } from '../output/context.js';
import {
  bearing,
  coordinates,
  dayMonthYear,
  decimal,
  eastOrWest,
  fitted,
  LONGEST_SENTENCE,
  sentence,
  timeOfDay,
  whole,
} from './fields.js';
import type { Sentence } from './sentence.js';

/** The letters of NMEA 2.3, because older equipment takes the later ones for no fix. GGA tells RTK apart. */
const MODES: Record<FixKind, string> = {
  autonomous: 'A',
  differential: 'D',
  precise: 'D',
  rtkFixed: 'D',
  rtkFloat: 'D',
  deadReckoning: 'E',
  manual: 'M',
  simulated: 'S',
};

/** The further field of NMEA 4.1 is added only for a warning, for the same reason. */
const WARNINGS: Record<Verdict, string[]> = { safe: [], caution: ['C'], unsafe: ['U'] };

const KMH_PER_MPS = 3.6;

function fixKind(nav: NavigationState, nowMs: number): FixKind {
  return nav.fixKind.at(nowMs) ?? 'autonomous';
}

function secondsOf(nav: NavigationState, epoch: Epoch | null, nowMs: number): number | null {
  return epoch === null ? nav.utcSeconds.at(nowMs) : epoch.utcSeconds;
}

/** A whole GGA line, of the present position, or void. */
export function ggaLine(context: OutputContext, nowMs: number): string {
  const { nav } = context;
  const position = context.position(nowMs);
  // Nothing that describes a fix outlives it.
  const fixMs = position === null ? Infinity : nowMs;
  return fitted(({ minutes, others }) => [
    'GPGGA',
    timeOfDay(secondsOf(nav, position === null ? null : nav.position.epoch, nowMs)),
    ...coordinates(position, minutes),
    String(position === null ? 0 : FIX_BY_QUALITY.indexOf(fixKind(nav, nowMs))),
    whole(nav.allSatellitesUsed(fixMs), 2),
    decimal(nav.hdop.at(fixMs), 2, Math.min(1, others)),
    decimal(context.seaLevelHeightM(fixMs), 5, others),
    'M',
    decimal(nav.geoidalSeparationM.at(fixMs), 3, others),
    'M',
    decimal(nav.correctionAgeSeconds.at(fixMs), 3, Math.min(1, others)),
    whole(nav.stationId.at(fixMs), 4),
  ]);
}

export const GGA: Sentence = {
  usualHz: 1,
  bytes: LONGEST_SENTENCE,
  kinds: ['position'],
  extras: ['dops'],
  reportsNoFix: true,
  triggers: (nav) => [nav.position],
  companions: (nav) => [nav.ellipsoidalHeightM, nav.geoidalSeparationM, nav.hdop],
  payload: (context, _epoch, nowMs) => [ggaLine(context, nowMs)],
};

export const RMC: Sentence = {
  usualHz: 1,
  bytes: LONGEST_SENTENCE,
  kinds: ['position'],
  extras: ['velocity', 'date', 'variation'],
  reportsNoFix: true,
  triggers: (nav) => [nav.position],
  companions: (nav) => [nav.velocity],
  payload(context, epoch, nowMs) {
    const { nav } = context;
    const position = context.position(nowMs);
    const fixMs = position === null ? Infinity : nowMs;
    const velocity = context.velocity(fixMs);
    const seconds = secondsOf(nav, epoch, nowMs);
    const [day, month, year] = dayMonthYear(seconds === null ? null : nav.calendar.dateAt(seconds));
    return [
      fitted(({ minutes, others }) => [
        'GPRMC',
        timeOfDay(seconds),
        position === null ? 'V' : 'A',
        ...coordinates(position, minutes),
        decimal((velocity?.speedMps ?? NaN) / MPS_PER_KNOT, 4, others),
        bearing(velocity?.isCourseMagnetic === false ? velocity.courseRad : null, others),
        day + month + year.slice(2),
        ...eastOrWest(position === null ? null : context.variation(nowMs)?.variationRad, others),
        position === null ? 'N' : MODES[fixKind(nav, nowMs)],
        ...WARNINGS[nav.integrityVerdict(fixMs) ?? 'safe'],
      ]),
    ];
  },
};

export const GLL: Sentence = {
  usualHz: 1,
  bytes: 52,
  kinds: ['position'],
  extras: [],
  reportsNoFix: true,
  triggers: (nav) => [nav.position],
  payload(context, epoch, nowMs) {
    const { nav } = context;
    const position = context.position(nowMs);
    const flags = position === null ? ['V', 'N'] : ['A', MODES[fixKind(nav, nowMs)]];
    const time = timeOfDay(secondsOf(nav, epoch, nowMs));
    return [fitted(({ minutes }) => ['GPGLL', ...coordinates(position, minutes), time, ...flags])];
  },
};

export const VTG: Sentence = {
  usualHz: 1,
  bytes: 48,
  kinds: ['velocity'],
  extras: ['position', 'date', 'variation'],
  reportsNoFix: true,
  triggers: (nav) => [nav.velocity],
  payload(context, _epoch, nowMs) {
    const velocity = context.velocity(nowMs);
    const courseRad = velocity?.courseRad ?? NaN;
    const speedMps = velocity?.speedMps ?? NaN;
    const variationRad = context.variation(nowMs)?.variationRad ?? NaN;
    const isMagnetic = velocity?.isCourseMagnetic === true;
    return [
      sentence(
        'GPVTG',
        ...[bearing(isMagnetic ? null : courseRad), 'T'],
        ...[bearing(isMagnetic ? courseRad : asBearing(courseRad - variationRad)), 'M'],
        ...[decimal(speedMps / MPS_PER_KNOT, 4, 2), 'N'],
        ...[decimal(speedMps * KMH_PER_MPS, 4, 2), 'K'],
        velocity === null ? 'N' : MODES[fixKind(context.nav, nowMs)],
      ),
    ];
  },
};

/** The zone is what turns local time into UTC. Its minutes take the sign of its hours, unless those are zero. */
function zone(localOffsetMinutes: number | null): string[] {
  if (localOffsetMinutes === null) return ['', ''];
  const sign = localOffsetMinutes > 0 ? '-' : '';
  const size = Math.abs(localOffsetMinutes);
  const [hours, minutes] = [whole(Math.floor(size / 60), 2), whole(size % 60, 2)];
  return size < 60 ? [hours, sign + minutes] : [sign + hours, minutes];
}

export const ZDA: Sentence = {
  usualHz: 1,
  bytes: 39,
  kinds: ['date', 'position'],
  extras: [],
  triggers: (nav) => [nav.utcSeconds],
  payload: (context, _epoch, nowMs) => [
    sentence(
      'GPZDA',
      timeOfDay(context.nav.utcSeconds.at(nowMs)),
      ...dayMonthYear(context.dateDays(nowMs)),
      ...zone(context.localOffsetMinutes(nowMs)),
    ),
  ],
};
