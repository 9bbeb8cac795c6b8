/** Picks measurements from a faster stream as they arrive, so that their mean interval is the wanted one. */
export class Thinner {
  private dueMs = -Infinity;
  private offeredMs = -Infinity;
  private lastGapMs = 0;

  admits(nowMs: number, intervalMs: number): boolean {
    // The measurement nearest to the due time wins. The longer of two gaps keeps a bunched arrival from being refused.
    const gapMs = nowMs - this.offeredMs;
    const toleranceMs = Math.min(intervalMs, Math.max(gapMs, this.lastGapMs)) / 2;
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
