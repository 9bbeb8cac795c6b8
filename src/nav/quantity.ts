import type { Epoch } from './epoch.js';
import type { Source } from './source.js';

/** Where and when a value came from. */
export interface Origin {
  readonly source: Source;
  readonly epoch: Epoch;
  readonly nowMs: number;
  /** Within an epoch, the value of the highest rank wins. */
  readonly rank: number;
}

/** During a `pause` the last value ages as usual. One that is `withheld` is "not available" at once. */
export type Hold = 'none' | 'pause' | 'withheld';

interface Feeder {
  readonly source: Source;
  readonly rank: number;
}

/** Below every rank of a message, for values that only stand in while nothing better is fresh. */
const STAND_IN_PENALTY = 1000;

/** One measured thing: its best recent value, which ages on its own. */
export class Quantity<Value> {
  epoch: Epoch | null = null;
  arrivedMs = -Infinity;
  /** The first moment at which the value is too old. */
  expiresMs = -Infinity;
  /** Set while further messages of the same measurement may follow. */
  isIncomplete = false;
  /** Set once a value has been refused, which shows that the receiver has this quantity to give. */
  hasRefused = false;
  /** Values of epochs up to this one are refused. */
  private refusedSequence = -1;
  private isWithheld = false;
  private repeatedUntilMs = -Infinity;
  /** The epoch in which it last came back from being frozen. */
  private thawedSequence = -1;
  private value: Value | null = null;
  private source: Source | null = null;
  private rank = -Infinity;
  private isFlaggedInvalid = false;
  private readonly feeders: Feeder[] = [];

  /** While `basis` is invalid, this quantity has no value either. */
  constructor(private readonly basis?: Quantity<unknown>) {}

  at(nowMs: number): Value | null {
    if (nowMs >= this.expiresMs) return null;
    const { basis, value } = this;
    if (basis === undefined || value === null) return value;
    return basis.isInvalid(nowMs) || (this.epoch as Epoch).sequence < basis.thawedSequence ? null : value;
  }

  /** What the receiver says, even where its basis is invalid. */
  claimedAt(nowMs: number): Value | null {
    return nowMs < this.expiresMs ? this.value : null;
  }

  isFrom(source: Source): boolean {
    return source === this.source;
  }

  /** An empty field (null) withdraws what the same source said before, and leaves other sources' values. */
  offer(value: Value | null, origin: Origin): void {
    if (value !== null) this.take(value, origin, origin.rank);
    else if (origin.source === this.source) this.withdraw();
  }

  /** For a coarse or differently measured value that must not alternate with a better one. */
  offerStandIn(value: Value | null, origin: Origin): void {
    if (value !== null) this.take(value, origin, origin.rank - STAND_IN_PENALTY);
    else if (origin.source === this.source) this.withdraw();
  }

  /** The source flags its data as invalid, which overrules numbers from sources of lower rank. */
  invalidate(origin: Origin): void {
    this.take(null, origin, origin.rank);
  }

  /** The end of a hold still refuses the values of epochs up to `sequence`, which were measured during it. */
  hold(hold: Hold, sequence: number): void {
    this.refusedSequence = hold === 'none' ? sequence : Infinity;
    if (hold !== 'none') this.isWithheld = hold === 'withheld';
    if (hold === 'withheld') this.withdraw();
  }

  /** The source still says what it said at `sinceMs`, so its value is as old as that. */
  noteRepeat(source: Source, sinceMs: number, nowMs: number): void {
    this.repeatedUntilMs = nowMs + source.lifetimeMs();
    if (source === this.source) this.expiresMs = Math.min(this.expiresMs, sinceMs + source.lifetimeMs());
  }

  /** Whether it has become too old while repeats of it go on arriving. */
  isFrozen(nowMs: number): boolean {
    return nowMs >= this.expiresMs && nowMs < this.repeatedUntilMs;
  }

  /** Flagged so by the receiver, or frozen. */
  isInvalid(nowMs: number): boolean {
    return nowMs < this.expiresMs ? this.isFlaggedInvalid : nowMs < this.repeatedUntilMs;
  }

  withdraw(): void {
    this.value = null;
    this.isFlaggedInvalid = false;
    this.rank = -Infinity;
  }

  /** The period of the fastest source that still gives this quantity; Infinity when none does. */
  periodMs(nowMs: number): number {
    const live = this.feeders.filter(
      ({ source }) => source.periodMs > 0 && source.isDue(nowMs, source.periodMs),
    );
    return Math.min(...live.map(({ source }) => source.periodMs));
  }

  /** Whether a source is about to give a first or a better value for the epoch of `trigger`. */
  isAwaited(trigger: Quantity<unknown>, nowMs: number): boolean {
    if (this.isIncomplete) return true;
    const { epoch, source } = trigger;
    if (epoch === null || source === null) return false;
    const slackMs = (source.periodMs || 1000) / 2;
    for (const feeder of this.feeders) {
      const wouldImprove =
        this.epoch === epoch ? feeder.rank > this.rank : !this.outranksStandIn(feeder.rank, nowMs);
      const hasSpoken = feeder.source.epoch !== null && feeder.source.epoch.sequence >= epoch.sequence;
      if (wouldImprove && !hasSpoken && feeder.source.isDue(nowMs, slackMs)) return true;
    }
    return false;
  }

  private take(value: Value | null, { source, epoch, nowMs }: Origin, rank: number): void {
    // A flag that says "invalid" decides, also during a pause.
    if (epoch.sequence <= this.refusedSequence && (value !== null || this.isWithheld)) {
      this.hasRefused ||= value !== null && this.isWithheld;
      return;
    }
    const isNextOfSame = source === this.source && epoch.sequence > (this.epoch as Epoch).sequence;
    if (!isNextOfSame && !this.changeOver(source, epoch, rank, nowMs)) return;
    if (this.isFrozen(nowMs)) this.thawedSequence = epoch.sequence;
    // Saying the same epoch again does not make it younger.
    if (epoch !== this.epoch || this.isFlaggedInvalid) this.arrivedMs = nowMs;
    this.expiresMs = this.arrivedMs + source.lifetimeMs() - source.spentMs;
    this.value = value;
    this.isFlaggedInvalid = value === null;
    this.epoch = epoch;
    this.rank = rank;
  }

  private changeOver(source: Source, epoch: Epoch, rank: number, nowMs: number): boolean {
    if (source !== this.source) this.enrol(source, rank);
    if (!this.accepts(epoch, rank, nowMs)) return false;
    this.source = source;
    return true;
  }

  private accepts(epoch: Epoch, rank: number, nowMs: number): boolean {
    if (this.epoch === null) return true;
    if (epoch.sequence < this.epoch.sequence) return false;
    if (rank >= this.rank) return true;
    const isOverruled = this.isFlaggedInvalid && nowMs < this.expiresMs;
    return epoch !== this.epoch && !isOverruled && !this.outranksStandIn(rank, nowMs);
  }

  private outranksStandIn(rank: number, nowMs: number): boolean {
    return rank < 0 && rank < this.rank && nowMs < this.expiresMs;
  }

  private enrol(source: Source, rank: number): void {
    for (const feeder of this.feeders) if (feeder.source === source) return;
    this.feeders.push({ source, rank });
  }
}
