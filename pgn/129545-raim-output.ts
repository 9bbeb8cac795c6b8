import { definePgn } from './definition.js';
import { lookup, reserved, SID, signed, unsigned } from './fields.js';
import { Integrity } from './lookups.js';

export const raimOutputPgn = definePgn({
  pgn: 129545,
  name: 'RAIM output',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'single source',
  note: 'The source gives the probability the unit of a length, so its true scale is unknown.',
  fields: [
    SID,
    lookup('integrity', 2, Integrity),
    reserved(6),
    signed('latitudeErrorM', 16, 0.01),
    signed('longitudeErrorM', 16, 0.01),
    signed('altitudeErrorM', 16, 0.01),
    unsigned('suspectSatellite', 8),
    signed('missedDetectionProbability', 16, 0.01),
    signed('biasM', 16, 0.01),
    signed('sigmaBiasM', 16, 0.01),
  ],
});
