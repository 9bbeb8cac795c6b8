import {
  attitudePgn,
  DirectionReference,
  encode,
  headingPgn,
  heavePgn,
  magneticVariationPgn,
  rateOfTurnPgn,
} from '../../../pgn/index.js';
import { type Output, sidOf } from './output.js';

function signed(value: number | null, isInverted: boolean): number | null {
  return value !== null && isInverted ? -value : value;
}

export const heading: Output = {
  definition: headingPgn,
  onByDefault: true,
  kinds: ['heading'],
  extras: ['variation'],
  triggers: (nav) => [nav.headingRad, nav.magneticHeading],
  payload(context, epoch, nowMs) {
    const isMagneticOnly = context.settings.headingReference === 'magnetic';
    const trueRad = isMagneticOnly ? null : context.nav.headingRad.at(nowMs);
    const magnetic = trueRad === null ? context.magneticHeading(nowMs) : null;
    return encode(headingPgn, {
      sid: sidOf(epoch),
      headingRad: trueRad ?? magnetic?.headingRad ?? null,
      deviationRad: magnetic?.deviationRad ?? null,
      variationRad: context.variation(nowMs)?.variationRad ?? null,
      reference: magnetic === null && !isMagneticOnly ? DirectionReference.true : DirectionReference.magnetic,
    });
  },
};

export const rateOfTurn: Output = {
  definition: rateOfTurnPgn,
  onByDefault: true,
  kinds: ['rateOfTurn'],
  extras: [],
  triggers: (nav) => [nav.rateOfTurnRadPerSecond],
  payload: ({ nav }, epoch, nowMs) =>
    encode(rateOfTurnPgn, { sid: sidOf(epoch), rateRadPerSecond: nav.rateOfTurnRadPerSecond.at(nowMs) }),
};

export const attitude: Output = {
  definition: attitudePgn,
  onByDefault: true,
  kinds: ['attitude'],
  extras: ['heading'],
  triggers: (nav) => [nav.pitchRad, nav.rollRad],
  companions: (nav) => [nav.headingRad, nav.rollRad],
  payload(context, epoch, nowMs) {
    const { nav } = context;
    const headingRad = nav.headingRad.at(nowMs);
    return encode(attitudePgn, {
      sid: sidOf(epoch),
      yawRad: headingRad !== null && headingRad > Math.PI ? headingRad - 2 * Math.PI : headingRad,
      pitchRad: signed(nav.pitchRad.at(nowMs), context.isInverted('invertPitch')),
      rollRad: signed(nav.rollRad.at(nowMs), context.isInverted('invertRoll')),
    });
  },
};

export const heave: Output = {
  definition: heavePgn,
  onByDefault: true,
  kinds: ['heave'],
  extras: [],
  triggers: (nav) => [nav.heaveM],
  payload: (context, epoch, nowMs) =>
    encode(heavePgn, {
      sid: sidOf(epoch),
      heaveM: signed(context.nav.heaveM.at(nowMs), context.isInverted('invertHeave')),
      delaySeconds: null,
      delaySource: null,
    }),
};

export const variation: Output = {
  definition: magneticVariationPgn,
  onByDefault: true,
  kinds: ['variation', 'position'],
  extras: ['date'],
  // A modelled or manual variation has no arrival of its own, so it goes with the data that it belongs to.
  triggers: (nav) => [nav.variationRad, nav.position, nav.headingRad, nav.magneticHeading],
  isPossible: (context, nowMs) => context.variation(nowMs) !== null,
  payload(context, epoch, nowMs) {
    const value = epoch === null ? null : context.variation(nowMs);
    return encode(magneticVariationPgn, {
      sid: sidOf(epoch),
      source: value?.source ?? null,
      ageOfServiceDays: value === null ? null : context.dateDays(nowMs),
      variationRad: value?.variationRad ?? null,
    });
  },
};
