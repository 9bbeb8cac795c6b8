import { definePgn } from './definition.js';
import { bearing, lookup, reserved, SID, unsigned } from './fields.js';
import { DirectionReference } from './lookups.js';

export const cogSogPgn = definePgn({
  pgn: 129026,
  name: 'COG and SOG',
  priority: 2,
  framing: 'single',
  intervalMs: 250,
  evidence: 'captured',
  fields: [
    SID,
    lookup('reference', 2, DirectionReference),
    reserved(6),
    bearing('cogRad'),
    unsigned('sogMps', 16, 0.01),
    reserved(16),
  ],
});
