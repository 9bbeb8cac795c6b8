import { definePgn } from './definition.js';
import { bearing, lookup, reserved, SID, signedAngle } from './fields.js';
import { DirectionReference } from './lookups.js';

/** Deviation and variation are positive to the east. */
export const headingPgn = definePgn({
  pgn: 127250,
  name: 'Heading',
  priority: 2,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  fields: [
    SID,
    bearing('headingRad'),
    signedAngle('deviationRad'),
    signedAngle('variationRad'),
    lookup('reference', 2, DirectionReference),
    reserved(6),
  ],
});
