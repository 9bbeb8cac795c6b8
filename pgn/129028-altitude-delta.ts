import { definePgn } from './definition.js';
import { bearing, lookup, reserved, SID, signed, unsigned } from './fields.js';
import { DirectionReference, FixMethod } from './lookups.js';

export const altitudeDeltaPgn = definePgn({
  pgn: 129028,
  name: 'Altitude delta',
  priority: 2,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  note: 'Taken as the offset from the 129029 with the same SID. No recording has an altitude delta other than 0.',
  fields: [
    SID,
    unsigned('timeDeltaSeconds', 8, 0.005),
    lookup('method', 4, FixMethod),
    lookup('reference', 2, DirectionReference),
    reserved(2),
    bearing('cogRad'),
    signed('altitudeDeltaM', 24, 0.001),
  ],
});
