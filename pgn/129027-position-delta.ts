import { definePgn } from './definition.js';
import { SID, signed, unsigned } from './fields.js';

/** 10⁻⁵ seconds of arc. */
const RESOLUTION_DEG = 1e-5 / 3600;

export const positionDeltaPgn = definePgn({
  pgn: 129027,
  name: 'Position delta',
  priority: 2,
  framing: 'single',
  intervalMs: 100,
  evidence: 'captured',
  note: 'Taken as the offset from the 129029 with the same SID; some read it as the step since the last delta.',
  fields: [
    SID,
    unsigned('timeDeltaSeconds', 8, 0.005),
    signed('latitudeDeltaDeg', 24, RESOLUTION_DEG),
    signed('longitudeDeltaDeg', 24, RESOLUTION_DEG),
  ],
});
