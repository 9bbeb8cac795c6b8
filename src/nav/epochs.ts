import type { Source } from './source.js';
import { isSameTime } from './time-of-day.js';

/** One moment of measurement, which several messages may describe. */
export interface Epoch {
  /** Counts up from 0. */
  readonly sequence: number;
  readonly openedMs: number;
  /** Null while only messages without a time have told of it. */
  utcSeconds: number | null;
}

/** A message can arrive after others that are newer, but not by more epochs or time than this. */
const RECENT_EPOCHS = 8;
const RECENT_MS = 2000;
/** The longest that sentences without a time run ahead of the timed sentence of their epoch. */
const LONGEST_LEAD_MS = 500;

/** Sorts messages into epochs as they arrive. */
export class Epochs {
  private current: Epoch | null = null;
  /** Oldest first. */
  private readonly recent: Epoch[] = [];

  /** `onEnd` is called before an epoch gives way to the next. */
  constructor(private readonly onEnd: (nowMs: number) => void) {}

  /** That of the newest epoch; -1 before the first. */
  get sequence(): number {
    return this.current?.sequence ?? -1;
  }

  ofTimedMessage(utcSeconds: number, source: Source, nowMs: number): Epoch {
    const known = this.find(utcSeconds, nowMs);
    if (known !== null) return known;

    const { current } = this;
    const leadMs = Math.min(LONGEST_LEAD_MS, 0.75 * (source.periodMs || Infinity));
    const isAwaitingTime =
      current?.utcSeconds === null && source.epoch !== current && nowMs - current.openedMs < leadMs;
    const epoch = isAwaitingTime ? current : this.open(nowMs);
    epoch.utcSeconds = utcSeconds;
    if (this.recent.push(epoch) > RECENT_EPOCHS) this.recent.shift();
    return epoch;
  }

  /** A message without a time joins the current epoch, unless its source has already spoken there. */
  ofUntimedMessage(source: Source, nowMs: number): Epoch {
    const { current } = this;
    if (current === null || (source.epoch === current && source.isNextMeasurement(nowMs)))
      return this.open(nowMs);
    return current;
  }

  private find(utcSeconds: number, nowMs: number): Epoch | null {
    const newest = this.recent.length - 1;
    for (let index = newest; index >= 0; index--) {
      const epoch = this.recent[index] as Epoch;
      // The newest never expires, so a receiver that is stuck on one time gives nothing new.
      if (index < newest && nowMs - epoch.openedMs > RECENT_MS) break;
      if (isSameTime(epoch.utcSeconds as number, utcSeconds)) return epoch;
    }
    return null;
  }

  private open(nowMs: number): Epoch {
    if (this.current !== null) this.onEnd(nowMs);
    this.current = { sequence: this.sequence + 1, openedMs: nowMs, utcSeconds: null };
    return this.current;
  }
}
