import { definePgn } from './definition.js';
import {
  COUNT,
  date,
  latitude,
  longitude,
  lookup,
  reserved,
  SID,
  signed,
  TIME_OF_DAY,
  unsigned,
} from './fields.js';
import { FixMethod, GnssSystem, Integrity } from './lookups.js';

export const gnssPositionPgn = definePgn({
  pgn: 129029,
  name: 'GNSS position',
  priority: 3,
  framing: 'fast',
  intervalMs: 1000,
  evidence: 'captured',
  note: 'Altitude is defined above the WGS 84 ellipsoid, but some devices send it above sea level.',
  fields: [
    SID,
    date('dateDays'),
    TIME_OF_DAY,
    latitude(64, 1e-16),
    longitude(64, 1e-16),
    signed('altitudeM', 64, 1e-6),
    lookup('system', 4, GnssSystem),
    lookup('method', 4, FixMethod),
    lookup('integrity', 2, Integrity),
    reserved(6),
    unsigned('satellitesUsed', 8),
    signed('hdop', 16, 0.01),
    signed('pdop', 16, 0.01),
    signed('geoidalSeparationM', 32, 0.01),
    COUNT,
  ],
  repeating: {
    name: 'stations',
    fields: [lookup('type', 4, GnssSystem), unsigned('id', 12), unsigned('correctionAgeSeconds', 16, 0.01)],
  },
});
