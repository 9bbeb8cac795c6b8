import { definePgn } from './definition.js';
import { lookup, reserved, SID, signed } from './fields.js';
import { GnssMode } from './lookups.js';

export const gnssDopsPgn = definePgn({
  pgn: 129539,
  name: 'GNSS DOPs',
  priority: 6,
  framing: 'single',
  intervalMs: 1000,
  evidence: 'captured',
  fields: [
    SID,
    lookup('setMode', 3, GnssMode),
    lookup('actualMode', 3, GnssMode),
    reserved(2),
    signed('hdop', 16, 0.01),
    signed('vdop', 16, 0.01),
    signed('tdop', 16, 0.01),
  ],
});
