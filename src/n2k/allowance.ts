/** Lets something be done at a steady rate, after a burst. */
export class Allowance {
  /** When all that was spent is paid for, at the steady rate. */
  private paidUpMs = -Infinity;

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {}

  /** From this time on there is something to spend. */
  get readyMs(): number {
    return this.paidUpMs - ((this.burst - 1) * 1000) / this.perSecond;
  }

  /** May overdraw, which delays `readyMs`. */
  spend(amount: number, nowMs: number): void {
    this.paidUpMs = Math.max(this.paidUpMs, nowMs) + (amount * 1000) / this.perSecond;
  }

  /** Spends one, if there is one. */
  admits(nowMs: number): boolean {
    if (nowMs < this.readyMs) return false;
    this.spend(1, nowMs);
    return true;
  }
}
