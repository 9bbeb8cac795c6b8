import { cogSogPgn, FixMethod, gnssPositionPgn, isValue, positionRapidPgn } from '../../../pgn/index.js';
import type { N2kMessage } from '../../n2k/frame.js';
import type { Position } from '../../health/sources/geometry.js';
import { isTimed, type Moment } from './rule.js';
import { valuesOf } from './values-of.js';

/** For a source that states no speed: about 100 knots. */
const ASSUMED_SPEED_MPS = 50;
const SPEED_MARGIN_MPS = 5;
/** Many sources repeat one fix for a second, or send it that late. */
const LATENCY_MS = 1000;
/** The time between two messages of a log that has no times. */
const ASSUMED_INTERVAL_MS = 2000;

/** The position in a 129025 or 129029; null without a fix, and undefined for any other PGN. */
export function positionIn({ pgn, data }: N2kMessage): Position | null | undefined {
  if (pgn !== positionRapidPgn.pgn && pgn !== gnssPositionPgn.pgn) return undefined;
  const values =
    pgn === positionRapidPgn.pgn ? valuesOf(positionRapidPgn, data) : valuesOf(gnssPositionPgn, data);
  if ('method' in values && values.method === FixMethod.noFix) return null;
  const { latitudeDeg, longitudeDeg } = values;
  return isValue(latitudeDeg) && isValue(longitudeDeg) ? { latitudeDeg, longitudeDeg } : null;
}

/** The most time that may lie between the measurements in two messages. */
export function longestSecondsBetween(from: Moment, to: Moment): number {
  return (to.nowMs - from.nowMs + LATENCY_MS + (isTimed(to) ? 0 : ASSUMED_INTERVAL_MS)) / 1000;
}

/** Knows how far each source can have moved, from the speed that it states. */
export class Reach {
  private readonly speedsMps = new Map<number, number | null>();

  observe({ pgn, src, data }: N2kMessage): void {
    if (pgn === cogSogPgn.pgn) this.speedsMps.set(src, valuesOf(cogSogPgn, data).sogMps);
  }

  metresBetween(src: number, from: Moment, to: Moment): number {
    const seconds = longestSecondsBetween(from, to);
    const statedMps = this.speedsMps.get(src);
    const speedMps = isValue(statedMps) ? statedMps * 1.5 + SPEED_MARGIN_MPS : ASSUMED_SPEED_MPS;
    // A stated speed says little about a long silence.
    return seconds * (seconds > 10 ? Math.max(speedMps, ASSUMED_SPEED_MPS) : speedMps);
  }
}
