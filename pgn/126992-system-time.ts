import { definePgn } from './definition.js';
import { date, lookup, reserved, SID, TIME_OF_DAY } from './fields.js';
import { TimeSource } from './lookups.js';

export const systemTimePgn = definePgn({
  pgn: 126992,
  name: 'System time',
  priority: 3,
  framing: 'single',
  intervalMs: 1000,
  evidence: 'captured',
  fields: [SID, lookup('source', 4, TimeSource), reserved(4), date('dateDays'), TIME_OF_DAY],
});
