import { definePgn } from './definition.js';
import { identifier } from './fields.js';

export const isoRequestPgn = definePgn({
  pgn: 59904,
  name: 'ISO request',
  priority: 6,
  framing: 'single',
  intervalMs: null,
  evidence: 'captured',
  fields: [identifier('pgn', 24)],
});
