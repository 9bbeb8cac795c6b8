import { gnssPositionPgn, heartbeatPgn, positionRapidPgn } from '../../pgn/index.js';
import type { WantedPgns } from '../n2k/frame.js';
import { MANAGEMENT_PGNS } from '../n2k/self-description.js';
import { COMMAND_MESSAGE_PGN } from '../translate/control/command-message.js';
import type { BridgeSetup } from './bridge.js';
import { watchedPgns } from './config/watching.js';

/** What a running bridge must hear of other devices. A link may drop the rest, so add here whatever listens. */
export function wantedPgns({
  config,
  hasFalsePositions,
}: Pick<BridgeSetup, 'config' | 'hasFalsePositions'>): WantedPgns {
  // The page lists every device, also one that only sends data. A recording and a RAW server pass on every frame.
  const needsAll = config.web !== null || config.recordDirectory !== null || (config.ydraw ?? []).length > 0;
  if (needsAll) return 'all';
  return [
    ...MANAGEMENT_PGNS,
    COMMAND_MESSAGE_PGN,
    // Shows that the bus is alive, and which addresses are in use.
    heartbeatPgn.pgn,
    ...watchedPgns(config),
    // For the warning that the bus is that of a real boat.
    ...(hasFalsePositions === true ? [positionRapidPgn.pgn, gnssPositionPgn.pgn] : []),
  ];
}
