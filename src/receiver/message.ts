import type { BinaryMessage } from './binary/index.js';
import type { SentenceMessage } from './sentences/index.js';

/** An answer to a command. */
export interface Reply {
  readonly type: 'reply';
  /** What follows `$>`, trimmed; empty for a bare acknowledgement. */
  readonly text: string;
}

export interface UnknownSentence {
  readonly type: 'unknown-sentence';
  /** The first field, such as `GPXDR`. */
  readonly address: string;
  /** All that stands between `$` and the checksum. */
  readonly text: string;
}

/** A sound `$BIN` block whose number, or whose length for that number, has no layout. */
export interface UnknownBlock {
  readonly type: 'unknown-block';
  readonly id: number;
  readonly data: Uint8Array;
}

export type ReceiverMessage = SentenceMessage | BinaryMessage | Reply | UnknownSentence | UnknownBlock;

export type MessageOf<Type extends ReceiverMessage['type']> = Extract<ReceiverMessage, { type: Type }>;
