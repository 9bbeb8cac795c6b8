import type { Timed } from '../support/timed.js';
import { type ClockStepRule, Delay } from './delay.js';

/** A receiver that is silent for this long may have restarted. */
export const DROPOUT_MS = 1800;

/** A delay beyond the burst of a whole second on a slow port. */
export const BEHIND_MS = 600;

/** A logger's clock is set and restarted often, and a log has no stalled process behind it. */
const LOGGED_STEPS = { longestStallMs: 60_000, steadyPart: 0.15, steadyMs: 1000 };
/** On a port that is 90 % full, a backlog drains by only a tenth of a second in each second. */
const LIVE_STEPS = { longestStallMs: 3_600_000, leastStepMs: BEHIND_MS, steadyPart: 0.01, steadyMs: 5000 };

/** A full port drops messages too, so data counts as late for this long after the last message that showed it. */
const LATE_MEMORY_MS = 30_000;
/** Longer than any message takes on the wire. A backlog comes with no such pause. */
export const IDLE_MS = 300;
/** A source that is slower than this cannot show that no epoch is missing. */
const SLOWEST_CLOCK_MS = 1100;
const JITTER_MS = 50;
const CLOCK_GONE_MS = 2500;
/** The part of each second that lies furthest from the burst of slow messages. */
const QUIET_PHASE_MS = { from: 400, to: 700 };

type Flow =
  | { readonly state: 'flowing' }
  /** Messages come again after a gap, and none has yet shown by its time whether that was a stall or a dropout. */
  /** `restarted`: a banner has shown that, but not yet how late the messages are. */
  | { readonly state: 'resuming' | 'restarted'; readonly untilMs: number; readonly mayBeLate: boolean }
  /** The same with no earlier times to compare. A backlog then shows only by coming faster than it was made. */
  | { readonly state: 'settling'; readonly untilMs: number; gainMs: number };

/** Delays count from the best that has been seen. Only a reply shows whether that was any good. */
type Baseline =
  { readonly state: 'unproven' | 'proven' } | ({ readonly state: 'late' } & Omit<Lateness, 'isInDoubt'>);

export interface Lateness {
  readonly byMs: number;
  /** When the verdict lapses without further evidence. */
  readonly untilMs: number;
  /** It may yet prove to be a step of a clock, or a stall that is over at once. */
  readonly isInDoubt: boolean;
}

const FLOWING: Flow = { state: 'flowing' };

/**
 * The one estimate of how late the receiver's messages are, by the times in them. All of them wait in one queue,
 * so what holds for one source holds for all. A stall is late but whole, and a dropout has epochs missing.
 */
export class LinkTiming implements Timed {
  /** By how much, in all, messages have come sooner than seemed possible. `streamMs` has lost as much. */
  gainedMs = 0;
  /** How long the last reply took; 0 after one that did not come. */
  roundTripMs = 0;
  onDropout: (nowMs: number) => void = () => {};

  private readonly delays: Delay[] = [];
  private readonly limitMs: number;
  private readonly rule: ClockStepRule;
  private fixesUntilMs = -Infinity;
  private lateUntilMs = -Infinity;
  private late: Delay | null = null;

  private flow = FLOWING;
  private baseline: Baseline = { state: 'unproven' };
  /** The source by whose times the stream is followed. */
  private clock: Delay | null = null;
  /** When its last message came, and when that would have come without delay. */
  private tickedMs = -Infinity;
  private madeMs = -Infinity;
  private wholeSecondMs = NaN;
  private arrivedMs = -Infinity;
  private lastGapMs = 0;
  /** Only a two-way link holds data back. A file or a pipe may come at any pace. */
  private canStall = false;
  /** The pauses since the clock's last message, by which the delay may have grown unseen. */
  private pausesMs = 0;
  private askedMs = Infinity;
  /** The longest that a reply has lately taken; unbounded for one that was lost, or may have been an older one. Null until the first. */
  private slowestReply: { readonly waitMs: number; readonly untilMs: number } | null = null;

  constructor(
    readonly staleAfterMs: number,
    readonly isLive: boolean,
  ) {
    this.limitMs = Math.max(1500, (staleAfterMs * 2) / 3);
    this.rule = isLive ? LIVE_STEPS : { ...LOGGED_STEPS, leastStepMs: this.limitMs };
  }

  get delayMs(): number {
    return this.clock?.delayMs ?? 0;
  }

  /** What arrives now may come from a receiver that has restarted. */
  get mayHideDropout(): boolean {
    return this.flow.state === 'resuming';
  }

  /** What arrives now may be too old, whatever `lateness` says. */
  get mayBeLate(): boolean {
    return this.flow.state === 'settling' || (this.flow.state !== 'flowing' && this.flow.mayBeLate);
  }

  /** Whether a round trip would tell more of how late the data is. */
  get isDelayed(): boolean {
    return this.delayMs >= BEHIND_MS || this.baseline.state === 'late';
  }

  /** Whether `streamMs` follows the receiver's times, and not ours. */
  get hasClock(): boolean {
    return this.clock !== null && this.clock.periodMs <= SLOWEST_CLOCK_MS;
  }

  /** How finely `streamMs` moves. */
  get tickMs(): number {
    return this.hasClock ? this.clock!.periodMs : 0;
  }

  /**
   * How much of its life a message has spent on a live link, beyond the wait behind a usual burst. `periodMs` is
   * that of its source, or 0 if unknown.
   */
  spentMs(periodMs: number): number {
    // The first messages after a stall may have no time that shows it. Each was made within a period of its start.
    const unseenMs = this.hasClock ? Math.max(0, this.pausesMs - Math.min(periodMs, this.tickMs)) : 0;
    return this.isLive ? Math.max(0, this.delayMs + unseenMs - IDLE_MS) : 0;
  }

  /** When the latest message would have come without delay. */
  streamMs(nowMs: number): number {
    return this.hasClock ? this.madeMs : nowMs;
  }

  /** How long the last reply took, or the awaited one has taken if that is longer. */
  replyWaitMs(nowMs: number): number {
    return Math.max(this.roundTripMs, nowMs - this.askedMs);
  }

  noteAsked(nowMs: number): void {
    this.askedMs = nowMs;
  }

  /** On a port that is never idle, a slow reply shows a backlog that was there before the first time was. */
  noteAnswered(isPortFull: boolean, nowMs: number): void {
    if (this.askedMs === Infinity) return;
    this.roundTripMs = nowMs - this.askedMs;
    this.askedMs = Infinity;
    const { waitMs = 0, untilMs = -Infinity } = this.slowestReply ?? {};
    const isOpen = untilMs === Infinity;
    if (isOpen || nowMs >= untilMs || this.roundTripMs >= waitMs)
      this.slowestReply = { waitMs: isOpen ? waitMs : this.roundTripMs, untilMs: nowMs + this.rule.steadyMs };
    if (this.roundTripMs < this.limitMs / 2) this.baseline = { state: 'proven' };
    else if (this.baseline.state !== 'proven' && isPortFull && this.roundTripMs > this.limitMs)
      this.baseline = { state: 'late', byMs: this.roundTripMs, untilMs: nowMs + LATE_MEMORY_MS };
  }

  noteUnanswered(): void {
    this.roundTripMs = 0;
    this.askedMs = Infinity;
    this.slowestReply &&= { waitMs: Infinity, untilMs: Infinity };
  }

  /** The next time at which a reply holds up no heading that has waited already. */
  quietAtMs(fromMs: number): number {
    const phaseMs = (fromMs - this.wholeSecondMs) % 1000;
    if (!this.hasClock || (phaseMs >= QUIET_PHASE_MS.from && phaseMs < QUIET_PHASE_MS.to)) return fromMs;
    return fromMs + ((QUIET_PHASE_MS.from + 1001 - phaseMs) % 1000);
  }

  /** Takes every message of a live link, before `follow`. */
  arrive(nowMs: number): void {
    const gapMs = nowMs - this.arrivedMs;
    this.advance(nowMs);
    const wasSteady = this.lastGapMs < DROPOUT_MS;
    this.arrivedMs = nowMs;
    this.lastGapMs = gapMs;
    if (gapMs > IDLE_MS) this.pausesMs += gapMs;
    if (this.flow.state !== 'flowing') return;
    if (!this.hasClock) {
      if (gapMs >= DROPOUT_MS) this.dropOut(nowMs);
      if (gapMs > this.limitMs && wasSteady && this.canStall) this.settle(nowMs);
    } else if (this.delayMs + this.pausesMs >= DROPOUT_MS) {
      const untilMs = nowMs + SLOWEST_CLOCK_MS + this.delayMs;
      this.flow = { state: 'resuming', untilMs, mayBeLate: this.delayMs + gapMs > this.limitMs };
    } else if (nowMs - this.tickedMs > CLOCK_GONE_MS + this.delayMs) {
      this.clock = null;
    }
  }

  noteLinkUp(canStall: boolean, nowMs: number): void {
    this.canStall = canStall;
    if (this.arrivedMs === -Infinity) this.arrivedMs = nowMs;
  }

  noteRestart(): void {
    if (this.flow.state === 'resuming') this.flow = { ...this.flow, state: 'restarted' };
  }

  watch(isOfFix: boolean): Delay {
    const delay = new Delay(isOfFix, this.limitMs, this.rule);
    this.delays.push(delay);
    return delay;
  }

  /** Takes a message whose time lies `stepSeconds` after the last of its source. */
  follow(delay: Delay, utcSeconds: number, stepSeconds: number, lifetimeMs: number, nowMs: number): void {
    const isFirst = delay.firstMs === Infinity;
    // A source that begins during a backlog must not take that for its best.
    if (isFirst && (this.flow.state === 'resuming' || this.flow.state === 'restarted')) return;
    if (this.canStall) delay.forgetRush();
    delay.follow(stepSeconds, this.longestWaitMs(nowMs), nowMs);
    if (isFirst && this.isLive && this.clock !== null && this.delayMs >= BEHIND_MS) delay.inherit(this.clock);
    delay.untilMs = nowMs + lifetimeMs;
    if (this.flow.state === 'settling') this.flow.gainMs += delay.gainMs;
    if (delay.isOfFix) this.fixesUntilMs = delay.untilMs;
    if (delay === this.clock && Number.isFinite(delay.gainMs)) this.gainedMs += delay.gainMs;
    if (delay === this.clock || this.isBetterClock(delay, nowMs)) this.tick(delay, utcSeconds, nowMs);
    if (this.late !== null || delay.isLate) this.judgeLateness(delay, nowMs);
  }

  /** Null while the data is in time. */
  lateness(nowMs: number): Lateness | null {
    const { late, baseline, lateUntilMs: untilMs } = this;
    if (late !== null && nowMs < untilMs) return { byMs: late.delayMs, untilMs, isInDoubt: late.isInDoubt };
    return baseline.state === 'late' && nowMs < baseline.untilMs ? { ...baseline, isInDoubt: false } : null;
  }

  nextDueMs(): number {
    return this.flow.state !== 'flowing' ? Math.min(this.flow.untilMs, this.arrivedMs + IDLE_MS) : Infinity;
  }

  advance(nowMs: number): void {
    const { flow } = this;
    if (nowMs < this.nextDueMs()) return;
    if (flow.state !== 'settling') return this.dropOut(nowMs);
    const isCatchingUp = flow.gainMs > JITTER_MS && nowMs < this.arrivedMs + IDLE_MS;
    if (isCatchingUp) this.settle(nowMs);
    else this.flow = FLOWING;
  }

  /** One prompt reply proves little: on a link that is far behind, it may be that to an earlier question. */
  private longestWaitMs(nowMs: number): number {
    const { slowestReply: slowest } = this;
    return Math.max(
      this.replyWaitMs(nowMs),
      slowest !== null && nowMs < slowest.untilMs ? slowest.waitMs : 0,
    );
  }

  private settle(nowMs: number): void {
    this.flow = { state: 'settling', untilMs: nowMs + SLOWEST_CLOCK_MS, gainMs: 0 };
  }

  private isBetterClock(delay: Delay, nowMs: number): boolean {
    const { clock } = this;
    if (clock === null) return true;
    return delay.periodMs < clock.periodMs / 1.5 || nowMs - delay.delayMs - this.madeMs >= DROPOUT_MS;
  }

  private tick(clock: Delay, utcSeconds: number, nowMs: number): void {
    const madeMs = nowMs - clock.delayMs;
    const isDropout = this.flow.state === 'resuming' && madeMs - this.madeMs >= DROPOUT_MS;
    this.clock = clock;
    this.tickedMs = nowMs;
    this.madeMs = madeMs;
    this.wholeSecondMs = madeMs - (utcSeconds % 1) * 1000;
    if (this.flow.state !== 'settling') this.flow = FLOWING;
    this.pausesMs = 0;
    if (isDropout) this.onDropout(nowMs);
  }

  private dropOut(nowMs: number): void {
    const isNews = this.flow.state !== 'restarted';
    this.flow = FLOWING;
    this.pausesMs = 0;
    if (isNews) this.onDropout(nowMs);
  }

  private judgeLateness(delay: Delay, nowMs: number): void {
    // Another sensor's clock may be poor, so it counts only while no position gives a time.
    const counts = ({ isOfFix, untilMs }: Delay): boolean =>
      nowMs < untilMs && (isOfFix || nowMs >= this.fixesUntilMs);
    // To a slow source, a steady growth looks sudden. One that is sure speaks first.
    const witnesses = this.delays.filter((other) => other.isLate && counts(other));
    const late = witnesses.find(({ isInDoubt }) => !isInDoubt) ?? witnesses[0];
    if (late !== undefined) {
      this.late = late;
      this.lateUntilMs = Math.max(late.untilMs, nowMs + LATE_MEMORY_MS);
    } else if (
      this.late !== null &&
      (!this.late.isLate || (counts(delay) && delay.firstMs <= this.late.punctualMs))
    ) {
      // A source that began during the backlog takes that for its best, and so cannot vouch for its end.
      this.late = null;
    }
  }
}
