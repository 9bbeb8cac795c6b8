import type { Notify } from '../../support/notice.js';
import { checkedCommand } from '../commands/parse.js';
import { fieldsOf } from './reply-fields.js';
import { ask, type Steps } from './steps.js';

export const NULL_NMEA = 'JMODE,NULLNMEA';

/** Tells the receiver to send empty fields without a fix, in place of its last position. True when it reads that back. */
export function* blankLostFix(notify: Notify): Steps<boolean> {
  const { status } = yield checkedCommand(`$${NULL_NMEA},YES`);
  const answer = status === 'refused' ? [] : yield* ask(`$${NULL_NMEA}`);
  const isOn = /^(YES|ON)$/.test(fieldsOf(answer, `$>${NULL_NMEA}`)?.[0] ?? '');
  notify({
    level: 'info',
    topic: 'receiver lost fix',
    text: isOn
      ? `Turned $${NULL_NMEA} on, unsaved, so that no port repeats the last position after the fix is lost. set_null_nmea = false forbids this.`
      : `The receiver does not confirm $${NULL_NMEA},YES, so it may repeat its last position after the fix is lost. The bridge watches for that.`,
  });
  return isOn;
}
