import {
  cogSogPgn,
  gnssPositionPgn,
  headingPgn,
  heartbeatPgn,
  PGNS,
  positionRapidPgn,
} from '../../../pgn/index.js';

/** What a boat is steered by. A device that sends any of these is a GNSS or heading source. */
export const STEERING_PGNS: ReadonlySet<number> = new Set(
  [headingPgn, positionRapidPgn, cogSogPgn, gnssPositionPgn].map(({ pgn }) => pgn),
);

/** The navigation PGNs that are sent over and over, each with its default interval. */
export const DEFAULT_INTERVALS_MS: ReadonlyMap<number, number> = new Map(
  PGNS.flatMap(({ pgn, intervalMs }) =>
    intervalMs === null || pgn === heartbeatPgn.pgn ? [] : [[pgn, intervalMs]],
  ),
);
