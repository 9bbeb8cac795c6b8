import type { Timed } from '../support/timed.js';
import { Allowance } from './allowance.js';
import type { Question } from './reply-address.js';

/** Answers may take a tenth of the bus, after a burst that covers several displays starting at once. */
const FRAMES_PER_SECOND = 180;
const BURST_FRAMES = 300;
const MAX_WAITING = 64;
const MAX_WAITING_PER_SENDER = 16;
/** By then the sender has given up, and a command would come as a surprise. */
const LONGEST_WAIT_MS = 2000;

function isSame(one: Question, other: Question): boolean {
  return (
    one.pgn === other.pgn &&
    one.dst === other.dst &&
    one.data.length === other.data.length &&
    one.data.every((byte, index) => byte === other.data[index])
  );
}

/** Meters the requests and commands of other nodes, so that a flood costs bounded memory and bus time. */
export class RequestInbox implements Timed {
  /** Requests that repeated a waiting one, found no room or waited too long. */
  dropped = 0;
  private waiting: { readonly message: Question; readonly expiresMs: number }[] = [];
  private paused = true;
  private readonly frames = new Allowance(FRAMES_PER_SECOND, BURST_FRAMES);

  /** @param answer Answers a request, and returns the number of frames that it took. */
  constructor(private readonly answer: (message: Question, nowMs: number) => number) {}

  get size(): number {
    return this.waiting.length;
  }

  /** While paused, requests wait: displays ask as soon as they hear a claim, before we may answer. */
  setPaused(paused: boolean): void {
    this.paused = paused;
  }

  add(message: Question, nowMs: number): void {
    this.dropExpired(nowMs);
    const fromSender = this.waiting.filter((other) => other.message.src === message.src);
    // Only the latest counts as repeated: of "on, off, on" the last must stand.
    const latest = fromSender.at(-1);
    if (
      this.waiting.length >= MAX_WAITING ||
      fromSender.length >= MAX_WAITING_PER_SENDER ||
      (latest !== undefined && isSame(latest.message, message))
    ) {
      this.dropped++;
      return;
    }
    this.waiting.push({ message, expiresMs: nowMs + LONGEST_WAIT_MS });
    this.advance(nowMs);
  }

  nextDueMs(): number {
    return this.paused || this.waiting.length === 0 ? Infinity : this.frames.readyMs;
  }

  advance(nowMs: number): void {
    this.dropExpired(nowMs);
    while (this.nextDueMs() <= nowMs) {
      const { message } = this.waiting.shift()!;
      this.frames.spend(Math.max(1, this.answer(message, nowMs)), nowMs);
    }
  }

  private dropExpired(nowMs: number): void {
    while (this.waiting.length > 0 && this.waiting[0]!.expiresMs < nowMs) {
      this.waiting.shift();
      this.dropped++;
    }
  }
}
