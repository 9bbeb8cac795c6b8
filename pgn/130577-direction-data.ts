import { definePgn } from './definition.js';
import { bearing, lookup, reserved, SID, unsigned } from './fields.js';
import { DataMode, DirectionReference } from './lookups.js';

export const directionDataPgn = definePgn({
  pgn: 130577,
  name: 'Direction data',
  priority: 3,
  framing: 'fast',
  intervalMs: 1000,
  evidence: 'captured',
  fields: [
    lookup('mode', 4, DataMode),
    lookup('reference', 2, DirectionReference),
    reserved(2),
    SID,
    bearing('cogRad'),
    unsigned('sogMps', 16, 0.01),
    bearing('headingRad'),
    unsigned('waterSpeedMps', 16, 0.01),
    bearing('setRad'),
    unsigned('driftMps', 16, 0.01),
  ],
});
