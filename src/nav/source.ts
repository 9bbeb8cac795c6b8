import type { Epoch } from './epoch.js';

/** A longer silence is an outage, not a slow rate. */
const LONGEST_PERIOD_MS = 30_000;
/** One interval alone is believed to be the period only up to this length. */
const LONGEST_FIRST_PERIOD_MS = 10_000;
/** The parts of a list, such as the pages of GSV, follow each other within this time. */
const LIST_MS = 500;
const STALE_PERIODS = 2.5;
const SLOW_INTERVALS = 8;

/** One kind of message from one talker, and the rhythm in which it arrives. */
export class Source {
  /** The epoch of its latest message. */
  epoch: Epoch | null = null;
  /** 0 until known. */
  periodMs = 0;
  /** How old its latest message was when it arrived. */
  spentMs = 0;
  /** How many more intervals must be slow before its data may live longer. */
  private fastFor = 0;
  private beatMs = -Infinity;
  private lastIntervalMs = Infinity;

  constructor(
    readonly talker: string,
    /** Whether one measurement takes several messages. */
    private readonly isList: boolean,
    /** Whether it gives heading or motion, which a compass sends ahead of the position. */
    readonly isOfCompass: boolean,
    private readonly staleAfterMs: number,
    /** Whether losses on a poor line, several in a row, must not pass for a slower rate. */
    private readonly isVital: boolean,
  ) {}

  /** Whether a message now would be the next measurement, rather than a further part of the last. */
  isNextMeasurement(nowMs: number): boolean {
    return !this.isList || nowMs - this.beatMs >= LIST_MS;
  }

  arrive(epoch: Epoch, nowMs: number): void {
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    if (!this.isNextMeasurement(nowMs)) return;
    const intervalMs = nowMs - this.beatMs;
    // The shorter of two intervals, so that an outage does not pass for the period.
    const periodMs = Math.min(intervalMs, this.lastIntervalMs);
    const longestMs = this.lastIntervalMs === Infinity ? LONGEST_FIRST_PERIOD_MS : LONGEST_PERIOD_MS;
    this.periodMs = periodMs <= longestMs ? periodMs : 0;
    const isFast = this.isVital && STALE_PERIODS * intervalMs <= this.staleAfterMs;
    this.fastFor = isFast ? SLOW_INTERVALS : Math.max(0, this.fastFor - 1);
    this.lastIntervalMs = intervalMs;
    this.beatMs = nowMs;
  }

  /** How long its data stays good. */
  lifetimeMs(): number {
    return this.fastFor > 0 ? this.staleAfterMs : Math.max(this.staleAfterMs, STALE_PERIODS * this.periodMs);
  }

  /** Whether its rhythm promises a message within `slackMs` of now. */
  isDue(nowMs: number, slackMs: number): boolean {
    const silentMs = nowMs - this.beatMs;
    if (this.periodMs === 0) return silentMs <= 3 * slackMs;
    return silentMs >= this.periodMs - slackMs && silentMs <= 1.5 * this.periodMs;
  }
}
