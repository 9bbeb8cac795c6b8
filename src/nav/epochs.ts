import type { Epoch } from './epoch.js';
import type { Source } from './source.js';
import { isSameTime } from './time-of-day.js';

/** A message can arrive after others that are newer, but not by more epochs or time than this. */
const RECENT_EPOCHS = 8;
const RECENT_MS = 2000;
/** The longest that sentences without a time run ahead of the timed sentence of their epoch. */
const LONGEST_LEAD_MS = 500;
/** Nor do they run ahead by more than this part of a period. */
const LEAD_PART = 0.75;
/** Longer than any sentence takes at 4800 baud: the burst of an epoch is over. */
const BURST_END_MS = 300;
/** On a full line, GGA takes up to this many times as long to arrive as HDT. A longer wait for it was a pause. */
const LENGTH_RATIO = 5;
const JITTER_MS = 20;

/** Sorts messages into epochs as they arrive. */
export class Epochs {
  private current: Epoch | null = null;
  /** Oldest first. */
  private readonly recent: Epoch[] = [];
  private heardMs = -Infinity;
  /** The source of the last message, if that had no time. */
  private lastUntimed: Source | null = null;
  /** The compass sentences without a time that came last. */
  private readonly compassRun: Source[] = [];
  // The longest wait for any of those, and for any message of an epoch that has no time yet.
  private quietBeforeCompassMs = 0;
  private quietBeforeEpochMs = 0;

  /** `onEnd` is called before an epoch gives way to the next. */
  constructor(private readonly onEnd: (nowMs: number) => void) {}

  /** That of the newest epoch; -1 before the first. */
  get sequence(): number {
    return this.current?.sequence ?? -1;
  }

  ofTimedMessage(utcSeconds: number, source: Source, nowMs: number): Epoch {
    const epoch = this.find(utcSeconds, nowMs) ?? this.openTimed(utcSeconds, source, nowMs);
    this.hear(null, nowMs);
    return epoch;
  }

  /** A new measurement from a clock that is coarser than the measurements, or has stopped. */
  ofMessageWithOldTime(utcSeconds: number, source: Source, nowMs: number): Epoch {
    const newest = this.recent.at(-1);
    if (newest === undefined || !isSameTime(newest.utcSeconds as number, utcSeconds))
      return this.ofUntimedMessage(source, nowMs);
    const hasSpoken = (source.epoch as Epoch).sequence >= newest.sequence;
    const epoch = hasSpoken ? this.openTimed(utcSeconds, source, nowMs) : newest;
    this.hear(null, nowMs);
    return epoch;
  }

  /** A message that adds to what its source has said of `epoch`. */
  ofFurtherPart(epoch: Epoch, nowMs: number): Epoch {
    this.hear(null, nowMs);
    return epoch;
  }

  /** A message without a time joins the current epoch, unless its source has spoken there or the line has fallen silent. */
  ofUntimedMessage(source: Source, nowMs: number): Epoch {
    const { current } = this;
    const quietMs = nowMs - this.heardMs;
    const isNext =
      current === null ||
      ((source.epoch === current || quietMs >= BURST_END_MS) && source.isNextMeasurement(nowMs));
    const epoch = isNext ? this.open(nowMs) : current;
    this.quietBeforeEpochMs = isNext ? quietMs : Math.max(this.quietBeforeEpochMs, quietMs);
    this.hear(source, nowMs);
    return epoch;
  }

  /**
   * Settles whether the messages without a time that came last belong to the new time or to the old. Each epoch
   * decides anew, so that the place at which we joined the stream does not decide for ever.
   */
  private openTimed(utcSeconds: number, source: Source, nowMs: number): Epoch {
    const { current, lastUntimed } = this;
    const quietMs = nowMs - this.heardMs;
    const isNear = quietMs < Math.min(LONGEST_LEAD_MS, LEAD_PART * (lastUntimed?.periodMs || Infinity));
    const isAwaitingTime =
      current?.utcSeconds === null &&
      source.epoch !== current &&
      nowMs - current.openedMs < Math.min(LONGEST_LEAD_MS, LEAD_PART * (source.periodMs || Infinity)) &&
      isNear &&
      quietMs <= Math.max(JITTER_MS, LENGTH_RATIO * this.quietBeforeEpochMs);
    const epoch = isAwaitingTime ? current : this.open(nowMs);
    if (!isAwaitingTime && isNear && quietMs < LENGTH_RATIO * this.quietBeforeCompassMs) {
      // They have gone out already, but their successors will now open the next epoch.
      for (const leader of this.compassRun) leader.epoch = epoch;
    }
    epoch.utcSeconds = utcSeconds;
    if (this.recent.push(epoch) > RECENT_EPOCHS) this.recent.shift();
    return epoch;
  }

  private hear(untimed: Source | null, nowMs: number): void {
    if (untimed?.isOfCompass === true) {
      this.quietBeforeCompassMs = Math.max(this.quietBeforeCompassMs, nowMs - this.heardMs);
      if (!this.compassRun.includes(untimed)) this.compassRun.push(untimed);
    } else {
      this.quietBeforeCompassMs = 0;
      while (this.compassRun.length > 0) this.compassRun.pop();
    }
    this.lastUntimed = untimed;
    this.heardMs = nowMs;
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
