import { definePgn } from './definition.js';
import { reserved, signed, unsigned } from './fields.js';

export const raimSettingsPgn = definePgn({
  pgn: 129546,
  name: 'RAIM settings',
  priority: 6,
  framing: 'single',
  intervalMs: null,
  evidence: 'single source',
  fields: [
    unsigned('radialErrorLimitM', 16, 0.01),
    signed('falseAlarmPercent', 8),
    signed('missedDetectionPercent', 8),
    unsigned('residualFilterSeconds', 16),
    reserved(16),
  ],
});
