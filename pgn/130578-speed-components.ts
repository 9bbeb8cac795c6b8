import { definePgn } from './definition.js';
import { signed } from './fields.js';

export const speedComponentsPgn = definePgn({
  pgn: 130578,
  name: 'Speed components',
  priority: 2,
  framing: 'fast',
  intervalMs: 250,
  evidence: 'captured',
  note: 'Forward and starboard are positive, as a Furuno SCX-20 sends them.',
  fields: [
    signed('waterForwardMps', 16, 0.001),
    signed('waterStarboardMps', 16, 0.001),
    signed('groundForwardMps', 16, 0.001),
    signed('groundStarboardMps', 16, 0.001),
    signed('sternWaterStarboardMps', 16, 0.001),
    signed('sternGroundStarboardMps', 16, 0.001),
  ],
});
