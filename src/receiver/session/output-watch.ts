import type { Timed } from '../../support/timed.js';
import type { RaisedOutput } from './output-profile.js';
import { arrivalKeyOf } from './outputs.js';

const SHORTEST_WINDOW_MS = 1000;
/** A window must hold this many messages more at our rate than at the rate that was found. */
const TELLING_DIFFERENCE = 2.5;

/** Notices a receiver that has fallen back to its saved outputs, by counting one output that we raised. */
export class OutputWatch implements Timed {
  private watched: RaisedOutput | null = null;
  private watchedKey = '';
  private count = 0;
  private leastCount = 0;
  private windowMs = 0;
  private dueMs = Infinity;
  /** An output that never flowed proves nothing by its absence, and must not cause endless set-ups. */
  private hasFlowed = false;

  constructor(private readonly onLost: (nowMs: number) => void) {}

  start(raised: readonly RaisedOutput[], nowMs: number): void {
    const [clearest] = raised.toSorted((a, b) => b.hz - b.foundHz - (a.hz - a.foundHz));
    if (clearest === undefined) return this.stop();
    const { name, hz, foundHz } = clearest;
    if (this.dueMs < Infinity && this.watched?.name === name && this.watched.hz === hz) return;
    this.watched = clearest;
    this.watchedKey = arrivalKeyOf(name);
    this.windowMs = Math.max(SHORTEST_WINDOW_MS, (TELLING_DIFFERENCE * 1000) / (hz - foundHz));
    this.leastCount = ((foundHz + (hz - foundHz) / 3) * this.windowMs) / 1000;
    this.hasFlowed = false;
    this.count = 0;
    this.dueMs = nowMs + this.windowMs;
  }

  stop(): void {
    this.dueMs = Infinity;
  }

  see(arrivalKey: string): void {
    if (arrivalKey === this.watchedKey) this.count++;
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    const isFlowing = this.count > this.leastCount;
    this.count = 0;
    this.dueMs = nowMs + this.windowMs;
    if (isFlowing) {
      this.hasFlowed = true;
    } else if (this.hasFlowed) {
      this.stop();
      this.onLost(nowMs);
    }
  }
}
