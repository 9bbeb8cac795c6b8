import type { Timed } from '../support/timed.js';
import { fastPacketPayloads } from './fast-packet.js';
import { type CanFrame, canIdOf } from './frame.js';
import { framingOf } from './framing.js';

/** A 10-frame kernel queue takes 5 ms to drain, so this keeps the wire busy. */
const FIRST_RETRY_MS = 2;
const LONGEST_RETRY_MS = 250;
const STALL_MS = 2000;
/** The second limit leaves room for measurements when other messages have filled the first. */
const MAX_MESSAGES = 64;
const MAX_MESSAGES_AND_MEASUREMENTS = 128;
/** Receivers give up on a fast packet after this long. */
const FINISH_WITHIN_MS = 750;

export interface Outgoing {
  readonly pgn: number;
  readonly priority: number;
  readonly dst: number;
  /** A message to be framed by its PGN's type, or the bytes of frames that are ready. */
  readonly content: Uint8Array | readonly Uint8Array[];
  readonly expiresMs: number;
  /** Whether only the newest message of this PGN is worth sending. */
  readonly latestOnly: boolean;
  onSent?(nowMs: number): void;
}

export interface TransmitQueueEvents {
  send(frame: CanFrame): boolean;
  onSent(pgn: number, nowMs: number): void;
  onClaimSent(frame: CanFrame, nowMs: number): void;
  /** The link has taken no frame for long. */
  onStalled(nowMs: number): void;
}

export interface TransmitCounters {
  framesSent: number;
  /** Times that the link did not take a frame, which was then kept for later. */
  refusals: number;
  replaced: number;
  expired: number;
  /** Messages that found the queue full or the node off the bus. */
  dropped: number;
}

interface Entry {
  message: Outgoing;
  payloads: readonly Uint8Array[] | null;
  sent: number;
}

/** Hands frames to a link that may refuse them: the address claim first, then messages by priority. */
export class TransmitQueue implements Timed {
  readonly counters: TransmitCounters = { framesSent: 0, refusals: 0, replaced: 0, expired: 0, dropped: 0 };
  /** The frames of every message offered so far, for metering. */
  framesOffered = 0;
  private entries: Entry[] = [];
  private readonly sequences = new Map<number, number>();
  private claim: CanFrame | null = null;
  private src: number | null = null;
  private retryDueMs = Infinity;
  private retryDelayMs = FIRST_RETRY_MS;
  private stallDueMs = Infinity;

  constructor(private readonly events: TransmitQueueEvents) {}

  get size(): number {
    return this.entries.length;
  }

  /** Messages leave only while there is a source address. One that was cut short starts again. */
  setSource(src: number | null, nowMs: number): void {
    if (src === this.src) return;
    this.src = src;
    for (const entry of this.entries) [entry.payloads, entry.sent] = [null, 0];
    this.pump(nowMs);
  }

  clear(): void {
    this.counters.dropped += this.entries.length;
    this.entries = [];
    this.claim = null;
    this.retryDueMs = this.stallDueMs = Infinity;
  }

  sendClaim(frame: CanFrame, nowMs: number): void {
    this.claim = frame;
    this.pump(nowMs);
  }

  /** The short cut for a single frame when nothing waits. False when the message must be added instead. */
  sendAtOnce(pgn: number, priority: number, dst: number, data: Uint8Array, nowMs: number): boolean {
    const { src } = this;
    if (src === null || this.entries.length > 0 || this.claim !== null) return false;
    if (!this.events.send({ id: canIdOf({ pgn, priority, src, dst }), data })) return false;
    this.framesOffered++;
    this.noteTaken();
    this.events.onSent(pgn, nowMs);
    return true;
  }

  add(message: Outgoing, nowMs: number): boolean {
    const { content } = message;
    this.framesOffered +=
      content instanceof Uint8Array ? Math.floor(content.length / 7) || 1 : content.length;
    this.dropExpired(nowMs);
    const older = message.latestOnly
      ? this.entries.find(
          (entry) => entry.sent === 0 && entry.message.latestOnly && entry.message.pgn === message.pgn,
        )
      : undefined;
    if (older !== undefined) {
      this.counters.replaced++;
      // A counter that was taken and never seen on the bus would look like a lost packet.
      if (older.payloads !== null) this.sequences.set(message.pgn, this.sequenceOf(message.pgn) - 1);
      [older.message, older.payloads] = [message, null];
    } else if (this.entries.length < (message.latestOnly ? MAX_MESSAGES_AND_MEASUREMENTS : MAX_MESSAGES)) {
      const ahead = this.entries.findLastIndex(
        (entry) => entry.message.priority <= message.priority || entry.message.pgn === message.pgn,
      );
      this.entries.splice(ahead + 1, 0, { message, payloads: null, sent: 0 });
    } else {
      this.counters.dropped++;
      return false;
    }
    this.pump(nowMs);
    return true;
  }

  nextDueMs(): number {
    return this.retryDueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.retryDueMs) return;
    this.retryDelayMs = Math.min(LONGEST_RETRY_MS, this.retryDelayMs * 2);
    this.retryDueMs = Infinity;
    this.pump(nowMs);
  }

  private pump(nowMs: number): void {
    const { claim } = this;
    if (claim !== null) {
      if (!this.offer(claim, nowMs)) return;
      this.claim = null;
      this.events.onClaimSent(claim, nowMs);
    }
    this.dropExpired(nowMs);
    while (this.src !== null && this.entries.length > 0) {
      const entry = this.entries[0]!;
      const { pgn, priority, dst } = entry.message;
      const id = canIdOf({ pgn, priority, src: this.src, dst });
      const payloads = (entry.payloads ??= this.payloadsOf(entry.message));
      for (; entry.sent < payloads.length; entry.sent++) {
        if (!this.offer({ id, data: payloads[entry.sent]! }, nowMs)) return;
      }
      this.entries.shift();
      entry.message.onSent?.(nowMs);
      this.events.onSent(pgn, nowMs);
    }
  }

  private payloadsOf({ pgn, content }: Outgoing): readonly Uint8Array[] {
    if (!(content instanceof Uint8Array)) return content;
    if (framingOf(pgn) === 'single') return [content];
    const sequence = this.sequenceOf(pgn);
    this.sequences.set(pgn, (sequence + 1) & 7);
    return fastPacketPayloads(content, sequence);
  }

  private sequenceOf(pgn: number): number {
    return this.sequences.get(pgn) ?? 0;
  }

  private dropExpired(nowMs: number): void {
    for (let index = this.entries.length - 1; index >= 0; index--) {
      const { message, sent } = this.entries[index]!;
      if (nowMs <= message.expiresMs + (sent > 0 ? FINISH_WITHIN_MS : 0)) continue;
      this.entries.splice(index, 1);
      this.counters.expired++;
    }
  }

  private offer(frame: CanFrame, nowMs: number): boolean {
    if (this.events.send(frame)) {
      this.noteTaken();
      return true;
    }
    this.counters.refusals++;
    this.retryDueMs = Math.min(this.retryDueMs, nowMs + this.retryDelayMs);
    this.stallDueMs = Math.min(this.stallDueMs, nowMs + STALL_MS);
    if (nowMs >= this.stallDueMs) this.events.onStalled(nowMs);
    return false;
  }

  private noteTaken(): void {
    this.counters.framesSent++;
    this.retryDueMs = this.stallDueMs = Infinity;
    this.retryDelayMs = FIRST_RETRY_MS;
  }
}
