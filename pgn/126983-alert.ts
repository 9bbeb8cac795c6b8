import { ALERT_IDENTITY } from './alert-identity.js';
import { definePgn } from './definition.js';
import { lookup, nodeName, reserved, unsigned } from './fields.js';
import { AlertState, AlertThreshold, AlertTrigger, YesNo } from './lookups.js';

export const alertPgn = definePgn({
  pgn: 126983,
  name: 'Alert',
  priority: 2,
  framing: 'fast',
  intervalMs: null,
  evidence: 'documented',
  note: 'It is repeated while an alert lasts. No source gives the rate, and only one the priority.',
  fields: [
    ...ALERT_IDENTITY,
    lookup('isSilenced', 1, YesNo),
    lookup('isAcknowledged', 1, YesNo),
    lookup('isEscalated', 1, YesNo),
    lookup('canBeSilenced', 1, YesNo),
    lookup('canBeAcknowledged', 1, YesNo),
    lookup('canBeEscalated', 1, YesNo),
    reserved(2),
    nodeName('acknowledgerName'),
    lookup('trigger', 4, AlertTrigger),
    lookup('threshold', 4, AlertThreshold),
    unsigned('alertPriority', 8),
    lookup('state', 8, AlertState),
  ],
});
