// What alerts and the comparison of sources ask of the bus and the receiver.
import {
  alertResponsePgn,
  gnssPositionPgn,
  headingPgn,
  magneticVariationPgn,
  positionRapidPgn,
  productInformationPgn,
} from '../../../pgn/index.js';
import type { Demand } from '../../translate/output/needs.js';
import type { Config } from './config.js';

/** The last one names the device. */
const COMPARED = [positionRapidPgn, gnssPositionPgn, headingPgn, magneticVariationPgn, productInformationPgn];

export function isComparing({ alerts, comparison }: Config): boolean {
  return comparison?.enabled ?? alerts?.enabled ?? false;
}

/** The PGNs of other devices that they read. */
export function watchedPgns(config: Config): number[] {
  return [
    ...(config.alerts?.enabled ? [alertResponsePgn] : []),
    ...(isComparing(config) ? COMPARED : []),
  ].map(({ pgn }) => pgn);
}

/** No PGN that is on by default needs the receiver's integrity check. */
export function alertDemands({ alerts }: Config): Demand[] {
  const needsVerdict = alerts?.enabled === true && !alerts.off.includes('unsafe_position');
  return needsVerdict ? [{ feed: { kinds: ['raim'], extras: [] }, rateHz: 1 }] : [];
}
