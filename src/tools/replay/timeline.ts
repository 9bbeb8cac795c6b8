import { CLOCK_STEP_MS } from '../../formats/common/record.js';

/** A log without times is played at about half of what the bus can carry. */
const UNTIMED_STEP_MS = 1;
/** A time that falls back by more than this begins a new recording; less is a gateway's disorder. */
const DISORDER_MS = 2000;

/** Turns a log's times into times since its start that never fall. Each is worked out afresh, so no error adds up. */
export class Timeline {
  private elapsedMs = 0;
  /** What to subtract from a time in the log; null before the first. */
  private originMs: number | null = null;

  elapsedAt(logTimeMs: number | null): number {
    if (logTimeMs === null) return (this.elapsedMs += UNTIMED_STEP_MS);
    this.originMs ??= logTimeMs - this.elapsedMs;
    const stepMs = logTimeMs - this.originMs - this.elapsedMs;
    if (stepMs < -DISORDER_MS || stepMs >= CLOCK_STEP_MS) this.originMs += stepMs;
    return (this.elapsedMs = Math.max(this.elapsedMs, logTimeMs - this.originMs));
  }
}
