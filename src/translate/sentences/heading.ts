// The talker is GP, as from the receiver itself. gpsd 3.22 drops sentences from HE.
import { RAD_PER_DEG } from '../../support/units.js';
import { bearing, decimal, eastOrWest, sentence } from './fields.js';
import type { Sentence } from './sentence.js';

export const HDT: Sentence = {
  usualHz: 10,
  bytes: 20,
  kinds: ['heading'],
  extras: [],
  triggers: (nav) => [nav.headingRad],
  payload: ({ nav }, _epoch, nowMs) => [sentence('GPHDT', bearing(nav.headingRad.at(nowMs)), 'T')],
};

export const THS: Sentence = {
  ...HDT,
  // Of the outputs that are asked for, only that for attitude tells of coasting.
  extras: ['attitude'],
  payload({ nav }, _epoch, nowMs) {
    const headingRad = nav.headingRad.at(nowMs);
    const mode = nav.isCoasting.at(nowMs) === true ? 'E' : 'A';
    return [sentence('GPTHS', bearing(headingRad), headingRad === null ? 'V' : mode)];
  },
};

export const HDG: Sentence = {
  usualHz: 10,
  bytes: 28,
  kinds: ['heading'],
  extras: ['variation', 'position', 'date'],
  triggers: (nav) => [nav.headingRad, nav.magneticHeading],
  payload(context, _epoch, nowMs) {
    const magnetic = context.magneticHeading(nowMs);
    return [
      sentence(
        'HCHDG',
        bearing(magnetic?.headingRad),
        ...eastOrWest(magnetic?.deviationRad),
        ...eastOrWest(context.variation(nowMs)?.variationRad),
      ),
    ];
  },
};

export const ROT: Sentence = {
  usualHz: 10,
  bytes: 21,
  kinds: ['rateOfTurn'],
  extras: [],
  triggers: (nav) => [nav.rateOfTurnRadPerSecond],
  payload({ nav }, _epoch, nowMs) {
    const perMinute = decimal(((nav.rateOfTurnRadPerSecond.at(nowMs) ?? NaN) * 60) / RAD_PER_DEG, 5, 1);
    return [sentence('GPROT', perMinute, perMinute === '' ? 'V' : 'A')];
  },
};
