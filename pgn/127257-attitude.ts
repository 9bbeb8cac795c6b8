import { definePgn } from './definition.js';
import { reserved, SID, signedAngle } from './fields.js';

export const attitudePgn = definePgn({
  pgn: 127257,
  name: 'Attitude',
  priority: 3,
  framing: 'single',
  intervalMs: 1000,
  evidence: 'captured',
  note: 'The signs (bow up and starboard down are positive) rest on one source.',
  fields: [SID, signedAngle('yawRad'), signedAngle('pitchRad'), signedAngle('rollRad'), reserved(8)],
});
