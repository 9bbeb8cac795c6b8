import { definePgn } from './definition.js';
import { lookup, reserved, signed, signedAngle, unsigned } from './fields.js';
import { DgnssMode, GnssMode, YesNo } from './lookups.js';

export const gnssControlPgn = definePgn({
  pgn: 129538,
  name: 'GNSS control status',
  priority: 6,
  framing: 'fast',
  intervalMs: null,
  evidence: 'captured',
  fields: [
    signedAngle('elevationMaskRad'),
    signed('pdopMask', 16, 0.01),
    signed('pdopSwitch', 16, 0.01),
    signed('snrMaskDb', 16, 0.01),
    lookup('mode', 3, GnssMode),
    lookup('dgnssMode', 3, DgnssMode),
    lookup('positionFilter', 2, YesNo),
    unsigned('maxCorrectionAgeSeconds', 16, 0.01),
    signed('antennaAltitudeM', 32, 0.01),
    lookup('useAntennaAltitude', 2, YesNo),
    reserved(6),
  ],
});
