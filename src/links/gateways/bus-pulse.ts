import type { CanFrame } from '../../n2k/frame.js';
import type { Timed } from '../../support/timed.js';
import type { GatewayPort } from './protocol.js';
import { isClaim, rollCall } from './roll-call.js';

const FIRST_QUIET_MS = 500;
const QUIET_MS = 5000;
const ANSWER_MS = 1000;

/**
 * Tells a live bus from a dead one, for an adapter that echoes nothing. Any device that can be heard also
 * acknowledges our frames. A bus of displays may be silent, so when a node hears nobody, it asks.
 */
export class BusPulse implements Timed {
  private isWatching = false;
  private hasAsked = false;
  private dueMs = Infinity;

  constructor(
    private readonly port: Pick<GatewayPort, 'onSending'>,
    private readonly send: (frame: CanFrame, nowMs: number) => void,
  ) {}

  /** The watch begins with a node's claim, so that a listener transmits nothing. */
  noteSent(frame: CanFrame, nowMs: number): void {
    if (this.isWatching || !isClaim(frame)) return;
    this.isWatching = true;
    if (this.dueMs === Infinity) this.dueMs = nowMs + FIRST_QUIET_MS;
  }

  noteLife(nowMs: number): void {
    this.hasAsked = false;
    this.dueMs = nowMs + QUIET_MS;
    this.port.onSending({ state: 'confirmed' });
  }

  nextDueMs(): number {
    return this.isWatching ? this.dueMs : Infinity;
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    const wasUnanswered = this.hasAsked;
    this.hasAsked = true;
    this.dueMs = nowMs + ANSWER_MS;
    this.send(rollCall(), nowMs);
    if (wasUnanswered) this.port.onSending({ state: 'no-answer' });
  }
}
