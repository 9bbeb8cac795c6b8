import { definePgn } from './definition.js';
import { bearing, SID, unsigned } from './fields.js';

export const ERROR_ELLIPSE = [
  unsigned('sigmaMajorM', 16, 0.01),
  unsigned('sigmaMinorM', 16, 0.01),
  bearing('majorAxisRad'),
  unsigned('sigmaLatitudeM', 16, 0.01),
  unsigned('sigmaLongitudeM', 16, 0.01),
  unsigned('sigmaAltitudeM', 16, 0.01),
] as const;

export const noiseStatisticsPgn = definePgn({
  pgn: 129542,
  name: 'Pseudorange noise statistics',
  priority: 6,
  framing: 'fast',
  intervalMs: 1000,
  evidence: 'captured',
  fields: [SID, unsigned('rmsPositionM', 16, 0.01), ...ERROR_ELLIPSE],
});
