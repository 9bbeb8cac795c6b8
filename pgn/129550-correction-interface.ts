import { definePgn } from './definition.js';
import { lookup, reserved, unsigned } from './fields.js';
import { BitRate, CorrectionMode, CorrectionSource, RateDetection } from './lookups.js';

export const correctionInterfacePgn = definePgn({
  pgn: 129550,
  name: 'Correction receiver interface',
  priority: 6,
  framing: 'single',
  intervalMs: null,
  evidence: 'single source',
  note: 'An older table numbers the last two fields 7 and 8.',
  fields: [
    unsigned('channel', 8),
    unsigned('frequencyHz', 32, 10),
    lookup('bitRate', 5, BitRate),
    lookup('rateDetection', 3, RateDetection),
    lookup('source', 4, CorrectionSource),
    lookup('mode', 4, CorrectionMode),
    reserved(8),
  ],
});
