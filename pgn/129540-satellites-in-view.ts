import { definePgn } from './definition.js';
import { bearing, COUNT, lookup, reserved, SID, signed, signedAngle, unsigned } from './fields.js';
import { ResidualMode, SatelliteStatus, SatelliteSystem } from './lookups.js';

/** A fast packet holds 18 satellites. GPS is numbered 1-32, SBAS 33-64 and GLONASS 65-96. */
export const satellitesInViewPgn = definePgn({
  pgn: 129540,
  name: 'Satellites in view',
  priority: 6,
  framing: 'fast',
  intervalMs: 1000,
  evidence: 'captured',
  note: 'Only one source has the system of a satellite; the others reserve those bits.',
  fields: [SID, lookup('residualMode', 2, ResidualMode), reserved(6), COUNT],
  repeating: {
    name: 'satellites',
    fields: [
      unsigned('prn', 8),
      signedAngle('elevationRad'),
      bearing('azimuthRad'),
      signed('snrDb', 16, 0.01),
      signed('rangeResidualM', 32, 1e-5),
      lookup('status', 4, SatelliteStatus),
      lookup('system', 4, SatelliteSystem),
    ],
  },
});
