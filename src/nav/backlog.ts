import type { Source } from './source.js';

/** How much faster than the receiver's the host's clock may run: far more than any crystal is off. */
const DRIFT = 1e-3;
/** While data is late, no more than a poor crystal's worth is put down to drift. */
const DRIFT_WHILE_LATE = 1e-4;
/** No buffer holds data back for longer at one stroke. */
const LONGEST_STALL_MS = 60_000;
/** A sudden delay that then changes by less than this part of this time was a step of a clock. */
const STEADY_PART = 0.15;
const STEADY_MS = 1000;

/** A full port drops messages too, so data counts as late for this long after the last message that showed it. */
const LONGEST_DROPOUT_MS = 30_000;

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
  private arrivedMs = NaN;
  private isRushing = false;
  private jump: Jump | null = null;

  constructor(
    readonly isOfFix: boolean,
    private readonly limitMs: number,
  ) {}

  follow(stepSeconds: number, nowMs: number): void {
    const intervalMs = nowMs - this.arrivedMs;
    const growthMs = intervalMs * (1 - (this.isLate ? DRIFT_WHILE_LATE : DRIFT)) - stepSeconds * 1000;
    this.arrivedMs = nowMs;
    // A log that comes faster than it was made may pause as it likes.
    const isComparable = stepSeconds > 0 && growthMs < LONGEST_STALL_MS && !this.isRushing;
    const delayMs = isComparable ? this.delayMs + growthMs : Math.min(0, growthMs || 0);
    this.isRushing = delayMs < -intervalMs;
    this.delayMs = Math.max(0, delayMs);
    this.firstMs = Math.min(this.firstMs, nowMs);
    if (this.delayMs < this.limitMs / 4) this.punctualMs = nowMs;

    if (isComparable && growthMs > this.limitMs / 2 && this.delayMs > this.limitMs && !this.isLate) {
      this.jump = { sizeMs: growthMs, atMs: nowMs, delayMs };
      this.isInDoubt = true;
    } else if (this.jump !== null && nowMs - this.jump.atMs >= STEADY_MS) {
      this.reviewJump(this.jump, nowMs);
    }
    this.isLate = this.delayMs > (this.isLate ? this.limitMs / 2 : this.limitMs);
    if (this.isLate) return;
    this.jump = null;
    this.isInDoubt = false;
  }

  private reviewJump(jump: Jump, nowMs: number): void {
    const slope = (this.delayMs - jump.delayMs) / (nowMs - jump.atMs);
    jump.atMs = nowMs;
    jump.delayMs = this.delayMs;
    this.isInDoubt = false;
    if (slope < -STEADY_PART) return;
    this.jump = null;
    if (slope <= STEADY_PART) this.delayMs = Math.max(0, this.delayMs - jump.sizeMs);
  }
}

/** Notices data that falls behind. All of a receiver's data waits in one queue, so what holds for one source holds for all. */
export class Backlog {
  /** When the verdict lapses without further evidence. */
  lateUntilMs = -Infinity;
  private readonly delays: Delay[] = [];
  private readonly limitMs: number;
  private fixesUntilMs = -Infinity;
  private late: Delay | null = null;

  constructor(staleAfterMs: number) {
    this.limitMs = Math.max(1500, (staleAfterMs * 2) / 3);
  }

  watch(isOfFix: boolean): Delay {
    const delay = new Delay(isOfFix, this.limitMs);
    this.delays.push(delay);
    return delay;
  }

  /** Takes a message whose time lies `stepSeconds` after the last of its source. */
  follow(delay: Delay, source: Source, stepSeconds: number, nowMs: number): void {
    delay.follow(stepSeconds, nowMs);
    delay.untilMs = nowMs + source.lifetimeMs();
    if (delay.isOfFix) this.fixesUntilMs = delay.untilMs;
    if (this.late === null && !delay.isLate) return;
    // Another sensor's clock may be poor, so it counts only while no position gives a time.
    const counts = ({ isOfFix, untilMs }: Delay): boolean =>
      nowMs < untilMs && (isOfFix || nowMs >= this.fixesUntilMs);
    // To a slow source, a steady growth looks sudden. One that is sure speaks first.
    const witnesses = this.delays.filter((other) => other.isLate && counts(other));
    const late = witnesses.find(({ isInDoubt }) => !isInDoubt) ?? witnesses[0];
    if (late !== undefined) {
      this.late = late;
      this.lateUntilMs = Math.max(late.untilMs, nowMs + LONGEST_DROPOUT_MS);
    } else if (
      this.late !== null &&
      (!this.late.isLate || (counts(delay) && delay.firstMs <= this.late.punctualMs))
    ) {
      // A source that began during the backlog takes that for its best, and so cannot vouch for its end.
      this.late = null;
    }
  }

  /** The source that shows the data to be late, if one does. */
  lateSource(nowMs: number): Delay | null {
    return nowMs < this.lateUntilMs ? this.late : null;
  }
}
