import { definePgn } from './definition.js';
import { lookup, reserved, SID, signed, unsigned } from './fields.js';
import { DelaySource } from './lookups.js';

export const heavePgn = definePgn({
  pgn: 127252,
  name: 'Heave',
  priority: 3,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  note: 'No source settles the sign. Only one has the delay fields; the others reserve those bits.',
  fields: [
    SID,
    signed('heaveM', 16, 0.01),
    unsigned('delaySeconds', 16, 0.01),
    lookup('delaySource', 4, DelaySource),
    reserved(20),
  ],
});
