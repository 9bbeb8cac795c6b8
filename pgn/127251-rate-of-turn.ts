import { definePgn } from './definition.js';
import { reserved, SID, signed } from './fields.js';

/** Positive to starboard. */
export const rateOfTurnPgn = definePgn({
  pgn: 127251,
  name: 'Rate of turn',
  priority: 2,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  fields: [SID, signed('rateRadPerSecond', 32, 3.125e-8), reserved(24)],
});
