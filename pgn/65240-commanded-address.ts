import { addressClaimPgn } from './60928-address-claim.js';
import { definePgn } from './definition.js';
import { identifier } from './fields.js';

export const commandedAddressPgn = definePgn({
  pgn: 65240,
  name: 'Commanded address',
  priority: 6,
  framing: 'transport',
  intervalMs: null,
  evidence: 'documented',
  note: 'One source lists it as a fast packet.',
  fields: [...addressClaimPgn.fields, identifier('newAddress', 8)],
});
