import { ALERT_IDENTITY } from './alert-identity.js';
import { definePgn } from './definition.js';
import { lookup, nodeName, reserved } from './fields.js';
import { AlertCommand } from './lookups.js';

export const alertResponsePgn = definePgn({
  pgn: 126984,
  name: 'Alert response',
  priority: 2,
  framing: 'fast',
  intervalMs: null,
  evidence: 'documented',
  note: 'A display sends it, and the bridge reads it.',
  fields: [...ALERT_IDENTITY, nodeName('acknowledgerName'), lookup('command', 2, AlertCommand), reserved(6)],
});
