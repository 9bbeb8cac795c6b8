import { definePgn } from './definition.js';
import { date, lookup, reserved, SID, signedAngle } from './fields.js';
import { VariationSource } from './lookups.js';

/** Positive to the east: true = magnetic + variation. */
export const magneticVariationPgn = definePgn({
  pgn: 127258,
  name: 'Magnetic variation',
  priority: 7,
  framing: 'single',
  intervalMs: 1000,
  evidence: 'captured',
  fields: [
    SID,
    lookup('source', 4, VariationSource),
    reserved(4),
    date('ageOfServiceDays'),
    signedAngle('variationRad'),
    reserved(16),
  ],
});
