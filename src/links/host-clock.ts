import type { Timed } from '../support/timed.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Milliseconds since the process began. Stepping the host's clock does not move it. */
export function monotonicMs(): number {
  return performance.now();
}

/** Wakes a timed part on the host's monotonic clock, with one timer. */
export class RealTimeDriver {
  private timer: NodeJS.Timeout | undefined;
  private armedForMs = Infinity;
  private stopped = false;

  constructor(private readonly part: Timed) {}

  /** Call after giving the part any input, which may have brought its next work forward. */
  rearm(): void {
    const dueMs = this.part.nextDueMs();
    if (this.stopped || dueMs >= this.armedForMs) return;
    clearTimeout(this.timer);
    this.armedForMs = dueMs;
    const delayMs = Math.min(LONGEST_TIMER_MS, Math.max(0, Math.ceil(dueMs - monotonicMs())));
    this.timer = setTimeout(this.wake, delayMs);
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private readonly wake = (): void => {
    this.armedForMs = Infinity;
    this.part.advance(monotonicMs());
    this.rearm();
  };
}
