import { definePgn } from './definition.js';
import { latitude, longitude } from './fields.js';

export const positionRapidPgn = definePgn({
  pgn: 129025,
  name: 'Position, rapid update',
  priority: 2,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  fields: [latitude(32, 1e-7), longitude(32, 1e-7)],
});
