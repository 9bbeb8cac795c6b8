import type { MessageOf } from '../../receiver/message.js';
import { bearingRadians } from '../angles.js';
import { type ErrorStatistics, type IntegrityCheck, VERDICTS } from '../state.js';
import { type Readers, timeOfDay } from './reader.js';

/** Statistics from a message that has no error ellipse. */
export function sigmasOnly(
  rmsM: number | null,
  latitudeM: number | null,
  longitudeM: number | null,
  altitudeM: number | null,
): ErrorStatistics | null {
  return unlessEmpty({
    rmsM,
    majorM: null,
    minorM: null,
    majorAxisRad: null,
    latitudeM,
    longitudeM,
    altitudeM,
  });
}

function unlessEmpty<Values extends object>(values: Values): Values | null {
  return Object.values(values).some((value) => value !== null) ? values : null;
}

function integrityCheck(
  message: MessageOf<'GBS' | 'PSAT,GBS'>,
  verdict: IntegrityCheck['verdict'],
): IntegrityCheck | null {
  return unlessEmpty({
    verdict,
    latitudeErrorM: message.latitudeErrorM,
    longitudeErrorM: message.longitudeErrorM,
    altitudeErrorM: message.altitudeErrorM,
    suspectSatellite: message.failedSatelliteId,
    missedDetectionProbability: message.probability,
    biasM: message.biasM,
    sigmaBiasM: message.biasErrorM,
  });
}

export const QUALITY_SENTENCE_READERS: Readers = {
  GST: {
    kinds: ['errorStatistics'],
    rank: 50,
    time: timeOfDay,
    read: (statistics, nav, origin) =>
      nav.errors.offer(
        unlessEmpty({
          rmsM: statistics.rangeRmsM,
          majorM: statistics.semiMajorM,
          minorM: statistics.semiMinorM,
          majorAxisRad: bearingRadians(statistics.orientationDeg),
          latitudeM: statistics.latitudeErrorM,
          longitudeM: statistics.longitudeErrorM,
          altitudeM: statistics.altitudeErrorM,
        }),
        origin,
      ),
  },
  GBS: {
    kinds: ['raim'],
    rank: 10,
    time: timeOfDay,
    read: (check, nav, origin) => nav.integrity.offerStandIn(integrityCheck(check, null), origin),
  },
  'PSAT,GBS': {
    kinds: ['raim'],
    rank: 20,
    time: timeOfDay,
    read: (check, nav, origin) =>
      nav.integrity.offer(integrityCheck(check, VERDICTS[check.integrity ?? -1] ?? null), origin),
  },
};
