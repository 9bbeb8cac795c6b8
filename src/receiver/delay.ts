/** How much faster than the receiver's the host's clock may run: far more than any crystal is off. */
const DRIFT = 1e-3;
/** While data is late, no more than a poor crystal's worth is put down to drift. */
const DRIFT_WHILE_LATE = 1e-4;
/** A delay that grows faster than this is that of an overloaded port. */
const GROWING_PART = 0.15;
const DOUBT_MS = 1000;

/** When a sudden delay is put down to a step of a clock, and not to a backlog. */
export interface ClockStepRule {
  /** A longer delay at one stroke is always a step. */
  readonly longestStallMs: number;
  /** A shorter one is left to wear off as drift. */
  readonly leastStepMs: number;
  /** Between the two, the delay must then change by less than this part of this time. */
  readonly steadyPart: number;
  readonly steadyMs: number;
}

interface Jump {
  readonly sizeMs: number;
  /** When the delay was last looked at, and what it was then. */
  atMs: number;
  delayMs: number;
}

/** How much later than at its best one source's data arrives, by the times in it. */
export class Delay {
  delayMs = 0;
  isLate = false;
  firstMs = Infinity;
  /** When it last had no delay to speak of. */
  punctualMs = -Infinity;
  /** Until when its source counts as still sending. */
  untilMs = -Infinity;
  /** Set while a sudden delay may yet prove to be a step of a clock, or a stall that is over at once. */
  isInDoubt = false;
  /** The shorter of its last two steps, so that a dropout does not pass for the period. */
  periodMs = Infinity;
  /** How much sooner its last message came than any before it; unbounded for its first. */
  gainMs = 0;
  private lastStepMs = Infinity;
  private arrivedMs = NaN;
  private isRushing = false;
  private jump: Jump | null = null;

  constructor(
    readonly isOfFix: boolean,
    private readonly limitMs: number,
    private readonly rule: ClockStepRule,
  ) {}

  /** A log that has come faster than it was made may pause as it likes, where a link that has caught up may not. */
  forgetRush(): void {
    this.isRushing = false;
  }

  /** `replyWaitMs` is how long the receiver's replies take, which wait in the same queue as its data; 0 if unknown. */
  follow(stepSeconds: number, replyWaitMs: number, nowMs: number): void {
    const { rule, jump } = this;
    const intervalMs = nowMs - this.arrivedMs;
    const growthMs = intervalMs * (1 - (this.isLate ? DRIFT_WHILE_LATE : DRIFT)) - stepSeconds * 1000;
    this.arrivedMs = nowMs;
    const stepMs = stepSeconds > 0 ? stepSeconds * 1000 : Infinity;
    this.periodMs = Math.min(stepMs, this.lastStepMs);
    this.lastStepMs = stepMs;
    // Times cannot be compared across a step of the clock. Slow replies show that the delay has outlasted it.
    const isClockStep = stepSeconds < 0 || this.delayMs + growthMs < -this.limitMs;
    const isKept = isClockStep && this.isLate && replyWaitMs > this.limitMs;
    const isComparable = !isKept && stepSeconds > 0 && growthMs < rule.longestStallMs && !this.isRushing;
    const delayMs = isKept
      ? this.delayMs
      : isComparable
        ? this.delayMs + growthMs
        : Math.min(0, growthMs || 0);
    this.isRushing = delayMs < -intervalMs;
    this.gainMs = Number.isNaN(growthMs) ? Infinity : Math.max(0, -delayMs);
    this.delayMs = Math.max(0, delayMs);
    this.firstMs = Math.min(this.firstMs, nowMs);
    if (this.delayMs < this.limitMs / 4) this.punctualMs = nowMs;

    if (isComparable && growthMs > rule.leastStepMs / 2 && delayMs > rule.leastStepMs && !this.isLate) {
      this.jump = { sizeMs: growthMs + (jump?.sizeMs ?? 0), atMs: nowMs, delayMs };
      this.isInDoubt = true;
    } else if (jump === null) {
      // Quick replies disprove a lasting delay, however it has come about.
      if (replyWaitMs > 0 && delayMs > rule.leastStepMs) this.jump = { sizeMs: 0, atMs: nowMs, delayMs };
    } else {
      if (nowMs - jump.atMs >= DOUBT_MS) this.isInDoubt = false;
      if (nowMs - jump.atMs >= rule.steadyMs) this.reviewJump(jump, replyWaitMs, nowMs);
    }
    this.isLate = this.delayMs > (this.isLate ? this.limitMs / 2 : this.limitMs);
    if (this.delayMs <= rule.leastStepMs / 2) this.jump = null;
    if (!this.isLate) this.isInDoubt = false;
  }

  /** A new source waits in the same queue as the others. */
  inherit({ delayMs, isLate, isInDoubt, jump }: Delay): void {
    Object.assign(this, { delayMs, isLate, isInDoubt, jump: jump && { ...jump }, punctualMs: -Infinity });
  }

  private reviewJump(jump: Jump, replyWaitMs: number, nowMs: number): void {
    const slope = (this.delayMs - jump.delayMs) / (nowMs - jump.atMs);
    jump.atMs = nowMs;
    jump.delayMs = this.delayMs;
    const isPrompt = replyWaitMs < Math.min(this.delayMs / 2, this.limitMs);
    const isStep = Math.abs(slope) <= this.rule.steadyPart && isPrompt;
    if (isStep) this.delayMs = replyWaitMs > 0 ? 0 : Math.max(0, this.delayMs - jump.sizeMs);
    if (isStep || slope > GROWING_PART) this.jump = null;
  }
}
