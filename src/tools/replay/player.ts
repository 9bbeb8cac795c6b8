import type { Timed } from '../../support/timed.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Notify } from '../../support/notice.js';

const RETRY_MS = 1;
const STALL_MS = 1000;
const STALLED_RETRY_MS = 50;
const LONG_PAUSE_MS = 10_000;

export interface Cue {
  readonly frame: CanFrame;
  /** Since the start of the replay, with the speed applied. */
  readonly offsetMs: number;
}

export interface PlayerPorts {
  /** False when the frame must be offered again. */
  send(frame: CanFrame): boolean;
  readonly notify: Notify;
}

/** Sends frames in order, each at its own offset from one starting time, so lateness never adds up. */
export class Player implements Timed {
  sentFrames = 0;
  mostLateMs = 0;
  private cues: readonly Cue[] = [];
  private next = 0;
  private startMs: number | null = null;
  private dueMs = Infinity;
  private refusedSinceMs: number | null = null;
  private isStalled = false;

  constructor(private readonly ports: PlayerPorts) {}

  /** Gives the next cues, once the last ones are sent. The very first is due at once, and none is due when all are sent. */
  load(cues: readonly Cue[], nowMs: number): void {
    this.cues = cues;
    this.next = 0;
    this.dueMs = nowMs;
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    for (; this.next < this.cues.length; this.next++) {
      const { frame, offsetMs } = this.cues[this.next]!;
      this.startMs ??= nowMs - offsetMs;
      const cueMs = this.startMs + offsetMs;
      if (cueMs > nowMs) return this.waitUntil(cueMs, nowMs);
      if (!this.ports.send(frame)) return this.retryLater(nowMs);
      this.noteSent(nowMs - cueMs);
    }
    this.dueMs = Infinity;
  }

  private waitUntil(cueMs: number, nowMs: number): void {
    this.dueMs = cueMs;
    if (cueMs - nowMs < LONG_PAUSE_MS) return;
    const text = `the log is silent for ${Math.round((cueMs - nowMs) / 1000)} s (--max-gap shortens such pauses)`;
    this.ports.notify({ level: 'info', topic: 'replay', text });
  }

  private retryLater(nowMs: number): void {
    this.refusedSinceMs ??= nowMs;
    if (!this.isStalled && nowMs - this.refusedSinceMs >= STALL_MS) {
      this.isStalled = true;
      const text = 'the bus takes no frames; check that it has power and a device that acknowledges';
      this.ports.notify({ level: 'warning', topic: 'replay', text });
    }
    this.dueMs = nowMs + (this.isStalled ? STALLED_RETRY_MS : RETRY_MS);
  }

  private noteSent(lateMs: number): void {
    if (this.isStalled)
      this.ports.notify({ level: 'info', topic: 'replay', text: 'the bus takes frames again' });
    this.isStalled = false;
    this.refusedSinceMs = null;
    this.sentFrames++;
    this.mostLateMs = Math.max(this.mostLateMs, lateMs);
  }
}
