import type { Timed } from '../support/timed.js';
import type { Discard } from './framing/discard.js';
import { ReceiverParser } from './framing/parser.js';
import type { ReceiverMessage } from './message.js';
import type { ReceiverPort } from './port.js';
import type { SessionEvents, SessionOptions } from './session/session-options.js';
import { ReceiverSession } from './session/session.js';

export interface ReceiverLineEvents extends SessionEvents {
  /** The session has seen the message by then, since it may be the first sign of a restart. */
  readonly onMessage?: (message: ReceiverMessage, nowMs: number) => void;
  readonly onDiscard?: (discard: Discard) => void;
}

const LINE_END_BYTES = 2;

/** Our end of the line to a receiver: the parser of its bytes, and the session that they feed. */
export class ReceiverLine implements Timed {
  readonly session: ReceiverSession;
  private readonly parser: ReceiverParser;
  private nowMs = 0;

  constructor(events: ReceiverLineEvents, options: SessionOptions) {
    this.session = new ReceiverSession(events, options);
    this.parser = new ReceiverParser({
      onMessage: (message, _offset, length): void => {
        this.session.receive(
          message,
          length + (message.type.startsWith('Bin') ? 0 : LINE_END_BYTES),
          this.nowMs,
        );
        events.onMessage?.(message, this.nowMs);
      },
      onDiscard: (discard): void => {
        this.session.noteDiscarded(discard, this.nowMs);
        events.onDiscard?.(discard);
      },
    });
  }

  linkUp(port: ReceiverPort, nowMs: number): void {
    this.session.linkUp(port, nowMs);
  }

  /** Settles a message that was unfinished. */
  linkDown(nowMs: number): void {
    this.nowMs = nowMs;
    this.parser.end();
    this.session.linkDown(nowMs);
  }

  push(bytes: Uint8Array, nowMs: number): void {
    this.nowMs = nowMs;
    this.session.noteBytes(bytes.length, nowMs);
    this.parser.push(bytes, nowMs);
  }

  nextDueMs(): number {
    return Math.min(this.parser.nextDueMs(), this.session.nextDueMs());
  }

  advance(nowMs: number): void {
    this.nowMs = nowMs;
    this.parser.advance(nowMs);
    this.session.advance(nowMs);
  }
}
