import type { MessageTime } from '../../nav/readers/reader.js';
import { LONGEST_SKEW_SECONDS } from '../../nav/time-of-day.js';
import type { ReceiverMessage } from '../../receiver/message.js';

export interface LoggedMessage {
  readonly message: ReceiverMessage;
  /** Bytes of the log up to its end. */
  readonly endOffset: number;
  /** Null where it has none, or one that says nothing of when it arrived. */
  readonly time: MessageTime | null;
  /** How far its own time lies after the moment at which it arrived. */
  skewMs: number;
}

/** The messages that arrived at one time. */
export interface Moment {
  /** Never goes back, and skips no more than a step where the log's own time jumps. */
  readonly elapsedMs: number;
  /** Whether the log's time has jumped, as it does where two logs were joined. */
  readonly startsRecording: boolean;
  readonly messages: readonly LoggedMessage[];
  /** Null where the time is worked out from the messages. Its `unixMs` is null where the logger gives no date. */
  readonly logger: { readonly unixMs: number | null } | null;
}

/** A longer silence is taken for the start of another recording, and so is a step back beyond the skew. */
export const LONGEST_GAP_MS = 600_000;
export const LONGEST_SKEW_MS = LONGEST_SKEW_SECONDS * 1000;
