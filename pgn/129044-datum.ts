import { definePgn } from './definition.js';
import { fixedText, signed } from './fields.js';

/** Datums are IHO S-60 codes, such as `W84`. */
export const datumPgn = definePgn({
  pgn: 129044,
  name: 'Datum',
  priority: 6,
  framing: 'fast',
  intervalMs: 10_000,
  evidence: 'captured',
  fields: [
    fixedText('localDatum', 4),
    signed('latitudeOffsetDeg', 32, 1e-7),
    signed('longitudeOffsetDeg', 32, 1e-7),
    signed('altitudeOffsetM', 32, 0.01),
    fixedText('referenceDatum', 4),
  ],
});
