import { ALERT_IDENTITY } from './alert-identity.js';
import { definePgn } from './definition.js';
import { lookup, variableText } from './fields.js';
import { AlertLanguage } from './lookups.js';

export const alertTextPgn = definePgn({
  pgn: 126985,
  name: 'Alert text',
  priority: 2,
  framing: 'fast',
  intervalMs: null,
  evidence: 'documented',
  note: 'No source limits the texts. These limits are our own.',
  fields: [
    ...ALERT_IDENTITY,
    lookup('language', 8, AlertLanguage),
    variableText('description', 80),
    variableText('location', 20),
  ],
});
