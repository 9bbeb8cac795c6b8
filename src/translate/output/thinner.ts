/** Picks measurements from a faster stream as they arrive, so that their mean interval is the wanted one. */
export class Thinner {
  private dueMs = -Infinity;
  private offeredMs = -Infinity;
  private lastGapMs = 0;

  admits(nowMs: number, intervalMs: number): boolean {
    // A measurement may be early by most of its own period, so that jitter on the line costs none.
    const gapMs = nowMs - this.offeredMs;
    const toleranceMs = Math.min(intervalMs / 2, 0.75 * Math.max(gapMs, this.lastGapMs));
    this.offeredMs = nowMs;
    this.lastGapMs = gapMs === Infinity ? 0 : gapMs;
    if (nowMs < this.dueMs - toleranceMs) return false;
    this.dueMs = (nowMs - this.dueMs > intervalMs / 2 ? nowMs : this.dueMs) + intervalMs;
    return true;
  }

  /** Lets the next measurement through. */
  restart(): void {
    this.dueMs = -Infinity;
  }
}
