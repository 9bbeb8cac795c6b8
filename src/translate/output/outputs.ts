import { attitude, heading, heave, rateOfTurn, variation } from './attitude.js';
import { directionData, speedComponents } from './motion.js';
import type { Output } from './output.js';
import { altitudeDelta, cogSog, datum, gnssPosition, positionDelta, positionRapid } from './position.js';
import { dops, noiseStatistics, raim } from './quality.js';
import { satellites } from './satellites.js';
import type { OutputSettings } from './settings.js';
import { localTime, systemTime } from './time.js';

/** In the order of sending. The deltas precede 129029, so that they reach a full second before it starts them anew. */
export const OUTPUTS: readonly Output[] = [
  heading,
  rateOfTurn,
  positionRapid,
  cogSog,
  positionDelta,
  altitudeDelta,
  gnssPosition,
  systemTime,
  localTime,
  attitude,
  heave,
  speedComponents,
  directionData,
  variation,
  dops,
  noiseStatistics,
  raim,
  datum,
  satellites,
];

/** The interval of a PGN that is on and has been given no other. */
export function defaultIntervalMs({ definition }: Output): number {
  return definition.intervalMs ?? 1000;
}

/** Giving a PGN a rate turns it on. */
export function isConfiguredOn({ definition, onByDefault }: Output, { pgns }: OutputSettings): boolean {
  const settings = pgns[definition.pgn];
  return settings?.enabled ?? (onByDefault || settings?.intervalMs !== undefined);
}
