import type { ReceiverMessage } from '../message.js';
import type { Discard, DiscardCause } from './discard.js';
import { Gap } from './gap.js';

export interface ParserEvents {
  /** `offset` and `length` place the message in the stream, without a sentence's line end. */
  readonly onMessage: (message: ReceiverMessage, offset: number, length: number) => void;
  /** Text that stands before the next message on its line, such as a logger's time. It is also a discard. */
  readonly onPrefix?: (text: string) => void;
  readonly onDiscard?: (discard: Discard) => void;
}

// Each `scan...` function returns the index after what it consumed, or one of these.
export const INCOMPLETE = -1;
export const NO_MATCH = -2;

/** The bytes under scan, where they lie in the stream, and the way out for what is found in them. */
export class ScanInput {
  readonly gap: Gap;
  readonly view: DataView;
  end = 0;
  /** Set when the message under scan must be settled with the bytes at hand. */
  noMoreData = false;
  /** The stream offset of the first byte. */
  base = 0;
  line = 1;

  constructor(
    readonly bytes: Uint8Array,
    private readonly events: ParserEvents,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.gap = new Gap((discard) => events.onDiscard?.(discard));
  }

  deliver(message: ReceiverMessage, start: number, next: number): number {
    const prefix = this.gap.prefix();
    this.gap.close();
    if (prefix !== null) this.events.onPrefix?.(prefix);
    this.events.onMessage(message, this.base + start, next - start);
    return next;
  }

  discard(cause: DiscardCause, start: number, next: number, detail: string | null, binary = false): number {
    this.gap.begin(
      { cause, offset: this.base + start, line: this.line, length: next - start, detail },
      binary,
    );
    return next;
  }
}
