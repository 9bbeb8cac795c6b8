import { definePgn } from './definition.js';
import { identifier, lookup } from './fields.js';
import { PgnListKind } from './lookups.js';

export const pgnListPgn = definePgn({
  pgn: 126464,
  name: 'PGN list',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'documented',
  fields: [lookup('kind', 8, PgnListKind)],
  repeating: { name: 'pgns', fields: [identifier('pgn', 24)] },
});
