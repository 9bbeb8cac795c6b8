import type { MessageOf, ReceiverMessage } from '../../receiver/message.js';
import type { DataKind } from '../../receiver/needs.js';
import type { GpsTime } from '../gps-time.js';
import type { Origin, Quantity } from '../quantity.js';
import type { NavigationState } from '../state.js';

export interface MessageTime {
  readonly utcSeconds: number;
  /** Days since 1970; null where the message has no date, or flags it as doubtful. */
  readonly dateDays: number | null;
}

export interface Coordinates {
  readonly latitudeDeg: number | null;
  readonly longitudeDeg: number | null;
}

export interface Attitude {
  readonly headingTrueDeg: number | null;
  readonly pitchDeg?: number | null;
  readonly rollDeg?: number | null;
}

/** A value without a time, which a compass works out along with its true heading. */
export interface ByProduct<Message> {
  reading(message: Message): number | null;
  quantity(nav: NavigationState): Quantity<unknown>;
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
  // What it claims, by which a repeat is told from a measurement. A place that is flagged invalid is null.
  place?(message: Message): Coordinates | null;
  speedMps?(message: Message): number | null;
  attitude?(message: Message): Attitude;
  readonly byProduct?: ByProduct<Message>;
  read?(message: Message, nav: NavigationState, origin: Origin): void;
}

export type Readers = { readonly [Type in ReceiverMessage['type']]?: Reader<MessageOf<Type>> };

const COMPASS_KINDS: readonly DataKind[] = ['heading', 'rateOfTurn', 'attitude', 'heave'];

export function isOfCompass({ kinds }: Pick<Reader<never>, 'kinds'>): boolean {
  return COMPASS_KINDS.includes(kinds[0] as DataKind);
}

export function timeOfDay({ utcSeconds }: { readonly utcSeconds: number | null }): MessageTime | null {
  return utcSeconds === null ? null : { utcSeconds, dateDays: null };
}

/** Receivers print 0 for a dilution or a standard deviation that they do not have. */
export function positive(value: number | null): number | null {
  return value !== null && value > 0 ? value : null;
}
