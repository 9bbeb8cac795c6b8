import { definePgn } from './definition.js';
import { fixedText, unsigned } from './fields.js';

export const productInformationPgn = definePgn({
  pgn: 126996,
  name: 'Product information',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'captured',
  fields: [
    unsigned('databaseVersion', 16, 0.001),
    unsigned('productCode', 16),
    fixedText('modelId', 32),
    fixedText('softwareVersion', 32),
    fixedText('modelVersion', 32),
    fixedText('serialCode', 32),
    unsigned('certificationLevel', 8),
    // In units of 50 mA drawn from the bus.
    unsigned('loadEquivalency', 8),
  ],
});
