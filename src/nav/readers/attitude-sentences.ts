import { RAD_PER_DEG } from '../../support/units.js';
import { bearingRadians, radians } from '../angles.js';
import type { Origin } from '../quantity.js';
import type { NavigationState } from '../state.js';
import { FIX_BY_QUALITY, readPosition, readVariation, velocityFromParts, withAtlas } from './fix.js';
import { sigmasOnly } from './quality-sentences.js';
import { type Attitude, type Readers, timeOfDay } from './reader.js';

interface Tilt {
  readonly pitchDeg: number | null;
  readonly rollDeg: number | null;
}

const NO_TILT: Tilt = { pitchDeg: null, rollDeg: null };

const itself = (message: Attitude): Attitude => message;

export function readAttitude(
  headingDeg: number | null,
  tilt: Tilt,
  nav: NavigationState,
  origin: Origin,
): void {
  nav.headingRad.offer(bearingRadians(headingDeg), origin);
  nav.pitchRad.offer(radians(tilt.pitchDeg), origin);
  nav.rollRad.offer(radians(tilt.rollDeg), origin);
}

function readMagneticHeading(
  headingDeg: number | null,
  deviationDeg: number | null,
  nav: NavigationState,
  origin: Origin,
): void {
  const headingRad = bearingRadians(headingDeg);
  nav.magneticHeading.offer(
    headingRad === null ? null : { headingRad, deviationRad: radians(deviationDeg) },
    origin,
  );
}

export const ATTITUDE_SENTENCE_READERS: Readers = {
  HDT: {
    kinds: ['heading'],
    rank: 70,
    attitude: itself,
    read: ({ headingTrueDeg }, nav, origin) => nav.headingRad.offer(bearingRadians(headingTrueDeg), origin),
  },
  THS: {
    kinds: ['heading'],
    rank: 95,
    attitude: ({ headingTrueDeg, mode }) => ({ headingTrueDeg: mode === 'V' ? null : headingTrueDeg }),
    read({ headingTrueDeg, mode }, nav, origin) {
      // 127250 has no flag that could warn of a heading that was typed in or simulated.
      if (mode === 'A' || mode === 'E') nav.headingRad.offer(bearingRadians(headingTrueDeg), origin);
      else nav.headingRad.invalidate(origin);
      nav.isCoasting.offer(mode === 'E' || null, origin);
    },
  },
  HDG: {
    kinds: ['heading', 'variation'],
    rank: 35,
    byProduct: {
      reading: ({ headingSensorDeg }) => headingSensorDeg,
      quantity: (nav) => nav.magneticHeading,
    },
    read({ headingSensorDeg, deviationDeg, variationDeg }, nav, origin) {
      readMagneticHeading(headingSensorDeg, deviationDeg, nav, origin);
      readVariation(variationDeg, nav, origin);
    },
  },
  HDM: {
    kinds: ['heading'],
    rank: 30,
    byProduct: {
      reading: ({ headingMagneticDeg }) => headingMagneticDeg,
      quantity: (nav) => nav.magneticHeading,
    },
    read: ({ headingMagneticDeg }, nav, origin) => readMagneticHeading(headingMagneticDeg, null, nav, origin),
  },
  ROT: {
    kinds: ['rateOfTurn'],
    rank: 10,
    byProduct: {
      reading: ({ rateDegPerMinute, status }) => (status === 'A' ? rateDegPerMinute : null),
      quantity: (nav) => nav.rateOfTurnRadPerSecond,
    },
    read({ rateDegPerMinute, status }, nav, origin) {
      if (status !== 'A' || rateDegPerMinute === null) nav.rateOfTurnRadPerSecond.invalidate(origin);
      else nav.rateOfTurnRadPerSecond.offer((rateDegPerMinute / 60) * RAD_PER_DEG, origin);
    },
  },
  HEV: {
    kinds: ['heave'],
    rank: 60,
    byProduct: { reading: ({ heaveM }) => heaveM, quantity: (nav) => nav.heaveM },
    read: ({ heaveM }, nav, origin) => nav.heaveM.offer(heaveM, origin),
  },
  PASHR: {
    kinds: ['heading', 'attitude', 'heave'],
    rank: 50,
    attitude: itself,
    time: timeOfDay,
    read(attitude, nav, origin) {
      const isValid = attitude.quality !== 0;
      readAttitude(isValid ? attitude.headingTrueDeg : null, isValid ? attitude : NO_TILT, nav, origin);
      nav.heaveM.offer(isValid ? attitude.heaveM : null, origin);
    },
  },
  'PSAT,HPR': {
    kinds: ['heading', 'attitude'],
    rank: 55,
    time: timeOfDay,
    attitude: itself,
    read(attitude, nav, origin) {
      readAttitude(attitude.headingTrueDeg, attitude, nav, origin);
      nav.isCoasting.offer(attitude.headingTrueDeg === null ? null : attitude.headingSource === 'G', origin);
    },
  },
  'PSAT,INTLT': {
    kinds: ['attitude'],
    rank: 10,
    read({ pitchDeg, rollDeg }, nav, origin) {
      // The raw tilt sensors, which the other messages improve on.
      nav.pitchRad.offerStandIn(radians(pitchDeg), origin);
      nav.rollRad.offerStandIn(radians(rollDeg), origin);
    },
  },
  TSS1: {
    kinds: ['attitude', 'heave'],
    rank: 20,
    read({ status, pitchDeg, rollDeg, heaveM }, nav, origin) {
      // A small letter says that the sensor is still settling.
      const isSettled = status >= 'A' && status <= 'Z';
      nav.pitchRad.offer(isSettled ? radians(pitchDeg) : null, origin);
      nav.rollRad.offer(isSettled ? radians(rollDeg) : null, origin);
      nav.heaveM.offer(isSettled ? heaveM : null, origin);
    },
  },
  'PSAT,FVI': {
    kinds: ['position', 'velocity', 'heading', 'attitude', 'errorStatistics'],
    rank: 80,
    time: timeOfDay,
    place: (all) => (all.quality ? all : null),
    speedMps: ({ speedMps }) => speedMps,
    attitude: itself,
    read(all, nav, origin) {
      const hasHeading = (all.headingStatus ?? 0) > 0;
      readAttitude(hasHeading ? all.headingTrueDeg : null, hasHeading ? all : NO_TILT, nav, origin);
      const kind = withAtlas(FIX_BY_QUALITY[all.quality ?? 0] ?? null, nav.stationId.at(origin.nowMs));
      if (!readPosition(all, kind, nav, origin)) return;
      nav.fixKind.offer(kind, origin);
      nav.ellipsoidalHeightM.offer(all.ellipsoidalHeightM, origin);
      nav.satellitesUsed.offer(all.satellitesUsed, origin);
      nav.correctionAgeSeconds.offer(kind === 'autonomous' ? null : all.correctionAgeSeconds, origin);
      nav.velocity.offer(velocityFromParts(all.velocityNorthMps, all.velocityEastMps), origin);
      nav.errors.offerStandIn(
        sigmasOnly(null, all.latitudeErrorM, all.longitudeErrorM, all.altitudeErrorM),
        origin,
      );
    },
  },
};
