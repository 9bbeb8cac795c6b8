import { type LoggerStamp, msBetweenStamps } from './logger-stamp.js';
import { type LoggedMessage, LONGEST_GAP_MS, LONGEST_SKEW_MS, type Moment } from './moment.js';
import { NOMINAL_PERIOD_MS } from './rhythm.js';

const MOST_PER_STAMP = 1000;

/** Takes a logger's times for the times at which the messages arrived. */
export class LoggerClock {
  private pending: LoggedMessage[] = [];
  private stamp: LoggerStamp | null = null;
  private startsRecording = true;

  /** Where the logger gives whole seconds, the messages of each are spread over it. */
  constructor(
    private elapsedMs: number,
    private readonly hasWholeSeconds: boolean,
    private readonly onMoment: (moment: Moment) => void,
  ) {}

  accept(message: LoggedMessage, stamp: LoggerStamp): void {
    const stepMs = this.stamp === null ? Infinity : msBetweenStamps(this.stamp, stamp);
    const hasJumped = stepMs > LONGEST_GAP_MS || stepMs < -LONGEST_SKEW_MS;
    // A line that is a little out of order adds no time.
    if (hasJumped || stepMs > 0) {
      this.end(hasJumped ? Infinity : stepMs);
      this.elapsedMs += hasJumped ? NOMINAL_PERIOD_MS : stepMs;
      this.startsRecording = hasJumped;
      this.stamp = stamp;
    }
    if (this.pending.push(message) >= MOST_PER_STAMP) this.end(0);
  }

  /** Gives out what is pending, within `roomMs`. */
  end(roomMs: number = Infinity): void {
    const { pending } = this;
    this.pending = [];
    const spanMs = this.hasWholeSeconds ? Math.min(1000, roomMs) : 0;
    const groups = spanMs === 0 ? [pending] : pending.map((message) => [message]);
    groups.forEach((messages, index) => {
      if (messages.length === 0) return;
      const { timeMs, wrapMs } = this.stamp as LoggerStamp;
      const offsetMs = Math.floor((index * spanMs) / groups.length);
      const logger = { unixMs: wrapMs === null ? timeMs + offsetMs : null };
      this.onMoment({
        elapsedMs: this.elapsedMs + offsetMs,
        startsRecording: this.startsRecording,
        messages,
        logger,
      });
      this.startsRecording = false;
    });
  }
}
