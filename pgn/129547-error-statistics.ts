import { ERROR_ELLIPSE } from './129542-noise-statistics.js';
import { definePgn } from './definition.js';
import { SID, unsigned } from './fields.js';

export const errorStatisticsPgn = definePgn({
  pgn: 129547,
  name: 'Pseudorange error statistics',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'captured',
  fields: [SID, unsigned('rmsRangeM', 16, 0.01), ...ERROR_ELLIPSE],
});
