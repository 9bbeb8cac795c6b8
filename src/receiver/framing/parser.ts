import { DOLLAR, GREATER, isCapital, isLineEnd } from '../../support/ascii.js';
import type { Timed } from '../../support/timed.js';
import { Scanner, type ParserEvents } from './scanner.js';

const BUFFER_BYTES = 32 * 1024;
/** How long an unfinished frame may hold up messages that have arrived behind it. */
const PATIENCE_MS = 100;
/** An unfinished message is given up when the line has been quiet for this long. */
const QUIET_MS = 1000;

/**
 * Turns a receiver's bytes, split anywhere, into messages: NMEA 0183, TSS1, `$>` replies and `$BIN` blocks.
 * On a live link, give `push` the time and drive `advance`, so that a false length cannot stall the stream.
 */
export class ReceiverParser implements Timed {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly scanner: Scanner;
  /** Bytes at the front of the buffer that wait for the rest of their message. */
  private held = 0;
  private lastDataMs = 0;
  private dueMs = Infinity;
  private scanning = false;
  /** Calls made from within a callback, which wait for the scan to finish. */
  private readonly deferred: (() => void)[] = [];

  constructor(events: ParserEvents) {
    this.scanner = new Scanner(this.buffer, events);
  }

  push(bytes: Uint8Array, nowMs = 0): void {
    if (this.scanning) {
      const copy = Uint8Array.from(bytes);
      this.deferred.push(() => this.push(copy, nowMs));
      return;
    }
    for (let taken = 0; taken < bytes.length;) {
      const count = Math.min(bytes.length - taken, BUFFER_BYTES - this.held);
      this.buffer.set(count === bytes.length ? bytes : bytes.subarray(taken, taken + count), this.held);
      taken += count;
      this.held += count;
      this.lastDataMs = nowMs;
      this.scan(0);
    }
    if (this.held > 0) this.dueMs = Math.min(this.dueMs, nowMs + PATIENCE_MS);
    this.runDeferred();
  }

  /** The input ended or the link dropped: settles what is unfinished. More input may follow. */
  end(): void {
    if (this.scanning) {
      this.deferred.push(() => this.end());
      return;
    }
    this.scan(this.held);
    this.scanner.interrupt();
    this.runDeferred();
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs || this.scanning) return;
    if (nowMs - this.lastDataMs >= QUIET_MS) {
      this.end();
      return;
    }
    while (this.holdsLaterMessage()) this.scan(1);
    if (this.held > 0) this.dueMs = nowMs + PATIENCE_MS;
    this.runDeferred();
  }

  /** A true block on a slow line takes seconds, so time alone does not condemn it; a new line inside it does. */
  private holdsLaterMessage(): boolean {
    const { buffer } = this;
    for (let at = 1; at + 3 < this.held; at++) {
      if (!isLineEnd(buffer[at]!) || buffer[at + 1] !== DOLLAR) continue;
      if (buffer[at + 2] === GREATER || (isCapital(buffer[at + 2]!) && isCapital(buffer[at + 3]!)))
        return true;
    }
    return false;
  }

  private scan(giveUpBefore: number): void {
    let consumed = this.held;
    this.scanning = true;
    try {
      consumed = this.scanner.scan(this.held, giveUpBefore);
    } finally {
      // If a callback throws, the buffer is dropped rather than delivered twice.
      this.scanning = false;
      if (consumed < this.held) this.buffer.copyWithin(0, consumed, this.held);
      this.held -= consumed;
      if (consumed > 0) this.dueMs = Infinity;
    }
  }

  private runDeferred(): void {
    while (this.deferred.length > 0) this.deferred.shift()?.();
  }
}
