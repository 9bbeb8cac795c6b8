import type { MessageOf, ReceiverMessage } from '../../receiver/message.js';
import type { DataKind } from '../../receiver/needs.js';
import type { GpsTime } from '../gps-time.js';
import type { Origin } from '../quantity.js';
import type { NavigationState } from '../state.js';

export interface MessageTime {
  readonly utcSeconds: number;
  /** Days since 1970; null where the message has no date, or flags it as doubtful. */
  readonly dateDays: number | null;
}

/** What one type of message means for navigation. */
export interface Reader<Message> {
  readonly kinds: readonly DataKind[];
  /** Between messages of one epoch, the most precise or most fully flagged has the highest rank. */
  readonly rank: number;
  /** For a measurement that takes several messages: which of them this one is. */
  part?(message: Message): number;
  /** Whether its list may go on in the next message, which then has the same part. */
  isFull?(message: Message): boolean;
  time?(message: Message, gpsTime: GpsTime): MessageTime | null;
  read?(message: Message, nav: NavigationState, origin: Origin): void;
}

export type Readers = { readonly [Type in ReceiverMessage['type']]?: Reader<MessageOf<Type>> };

export function timeOfDay({ utcSeconds }: { readonly utcSeconds: number | null }): MessageTime | null {
  return utcSeconds === null ? null : { utcSeconds, dateDays: null };
}

/** Receivers print 0 for a dilution or a standard deviation that they do not have. */
export function positive(value: number | null): number | null {
  return value !== null && value > 0 ? value : null;
}
