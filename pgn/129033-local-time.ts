import { definePgn } from './definition.js';
import { date, signed, TIME_OF_DAY } from './fields.js';

export const localTimePgn = definePgn({
  pgn: 129033,
  name: 'Time and local offset',
  priority: 3,
  framing: 'single',
  intervalMs: 1000,
  evidence: 'captured',
  note: 'No source states the sign of the offset; it is taken as local = UTC + offset.',
  fields: [date('dateDays'), TIME_OF_DAY, signed('localOffsetMinutes', 16)],
});
