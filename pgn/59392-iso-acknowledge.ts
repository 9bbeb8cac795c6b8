import { definePgn } from './definition.js';
import { identifier, lookup, reserved, unsigned } from './fields.js';
import { AcknowledgeControl } from './lookups.js';

export const isoAcknowledgePgn = definePgn({
  pgn: 59392,
  name: 'ISO acknowledge',
  priority: 6,
  framing: 'single',
  intervalMs: null,
  evidence: 'captured',
  fields: [
    lookup('control', 8, AcknowledgeControl),
    unsigned('groupFunction', 8),
    reserved(24),
    identifier('pgn', 24),
  ],
});
