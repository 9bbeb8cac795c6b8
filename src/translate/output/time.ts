import { encode, localTimePgn, systemTimePgn, TimeSource } from '../../../pgn/index.js';
import { type Output, sidOf } from './output.js';

export const systemTime: Output = {
  definition: systemTimePgn,
  onByDefault: true,
  kinds: ['date', 'position'],
  extras: [],
  triggers: (nav) => [nav.utcSeconds],
  payload: (context, epoch, nowMs) =>
    encode(systemTimePgn, {
      sid: sidOf(epoch),
      source: TimeSource.gps,
      dateDays: context.dateDays(nowMs),
      timeSeconds: context.nav.utcSeconds.at(nowMs),
    }),
};

export const localTime: Output = {
  definition: localTimePgn,
  onByDefault: true,
  kinds: ['date', 'position'],
  extras: [],
  triggers: (nav) => [nav.utcSeconds],
  payload: (context, _epoch, nowMs) =>
    encode(localTimePgn, {
      dateDays: context.dateDays(nowMs),
      timeSeconds: context.nav.utcSeconds.at(nowMs),
      localOffsetMinutes: context.localOffsetMinutes(nowMs),
    }),
};
