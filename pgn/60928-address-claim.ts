import { definePgn } from './definition.js';
import { identifier, spare } from './fields.js';

/** The payload is the node's NAME. */
export const addressClaimPgn = definePgn({
  pgn: 60928,
  name: 'Address claim',
  priority: 6,
  framing: 'single',
  intervalMs: null,
  evidence: 'captured',
  fields: [
    identifier('uniqueNumber', 21),
    identifier('manufacturerCode', 11),
    identifier('deviceInstanceLower', 3),
    identifier('deviceInstanceUpper', 5),
    identifier('deviceFunction', 8),
    spare(1),
    identifier('deviceClass', 7),
    identifier('systemInstance', 4),
    identifier('industryGroup', 3),
    identifier('arbitraryAddressCapable', 1),
  ],
});
