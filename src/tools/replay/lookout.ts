import { rollCall } from '../../links/gateways/roll-call.js';
import type { Timed } from '../../support/timed.js';
import { type CanFrame, headerOf } from '../../n2k/frame.js';

const LISTEN_MS = 1000;
/** A device must answer within 200 ms; the rest is for a gateway and its network. */
const ANSWER_MS = 750;
const RETRY_MS = 50;

/** Finds the live devices of a bus: first by listening, then by asking, since a display may say nothing unasked. */
export class Lookout implements Timed {
  readonly addresses = new Set<number>();
  private phase: 'starting' | 'listening' | 'asked' = 'starting';
  private dueMs = 0;

  constructor(private readonly send: (frame: CanFrame) => boolean) {}

  hear(frame: CanFrame): void {
    this.addresses.add(headerOf(frame.id).src);
  }

  /** Infinity once the search is over. */
  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    if (this.phase === 'starting') {
      this.phase = 'listening';
      this.dueMs = nowMs + LISTEN_MS;
    } else if (this.phase === 'asked' || this.addresses.size > 0) {
      this.dueMs = Infinity;
    } else if (this.send(rollCall())) {
      this.phase = 'asked';
      this.dueMs = nowMs + ANSWER_MS;
    } else {
      this.dueMs = nowMs + RETRY_MS;
    }
  }
}
