import { definePgn } from './definition.js';
import { lookup, reserved, SID, signed, unsigned } from './fields.js';
import { BitRate, CorrectionSource, GnssSystem, RateDetection, YesNo } from './lookups.js';

export const correctionSignalPgn = definePgn({
  pgn: 129551,
  name: 'Correction receiver signal',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'single source',
  fields: [
    SID,
    unsigned('channel', 8),
    signed('strengthDbMicrovoltPerM', 32, 0.01),
    signed('snrDb', 16, 0.01),
    unsigned('frequencyHz', 32, 10),
    lookup('stationType', 4, GnssSystem),
    unsigned('stationId', 12),
    lookup('bitRate', 5, BitRate),
    lookup('rateDetection', 3, RateDetection),
    lookup('inUse', 2, YesNo),
    reserved(2),
    lookup('source', 4, CorrectionSource),
    unsigned('sinceSyncSeconds', 16, 0.01),
    unsigned('satelliteServiceId', 16),
  ],
});
