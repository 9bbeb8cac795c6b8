import { GpsTime } from '../../nav/gps-time.js';
import { readerOf } from '../../nav/sources.js';
import { secondsBetween } from '../../nav/time-of-day.js';
import { type Discard, isFault } from '../../receiver/framing/discard.js';
import type { ParserEvents } from '../../receiver/framing/scanner.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { LogClock } from './log-clock.js';
import { LoggerClock } from './logger-clock.js';
import { type LoggerStamp, msBetweenStamps, parseLoggerStamp } from './logger-stamp.js';
import type { LoggedMessage, Moment } from './moment.js';

/** So many messages show whether a logger's times are of use, and so many without one that they have ended. */
const TRIAL_MESSAGES = 64;

interface Line extends LoggedMessage {
  readonly stamp: LoggerStamp | null;
}

/** Gives each message of a log its arrival time: the logger's where there is one, else one from the messages. */
export class Arrivals implements ParserEvents {
  private readonly gpsTime = new GpsTime();
  private elapsedMs = 0;
  private clock: LogClock | LoggerClock = this.newLogClock();
  /** Lines that wait for the choice of a clock. The first always waits, since it may have lost its stamp. */
  private held: Line[] = [];
  private isFirst = true;
  private areStampsUseless = false;
  private nextStamp: LoggerStamp | null = null;
  private lastStamp: LoggerStamp | null = null;

  constructor(private readonly onMoment: (moment: Moment) => void) {}

  onPrefix(text: string): void {
    if (!this.areStampsUseless) this.nextStamp = parseLoggerStamp(text);
  }

  onDiscard({ cause }: Discard): void {
    if (isFault(cause) && this.held.length === 0 && this.clock instanceof LogClock) this.clock.noteDamage();
  }

  onMessage(message: ReceiverMessage, offset: number, length: number): void {
    const { clock, nextStamp: stamp, isFirst } = this;
    const endOffset = offset + length;
    this.nextStamp = null;
    if (stamp === null && !isFirst && this.held.length === 0 && clock instanceof LogClock)
      return clock.accept(message, endOffset);

    const reader = readerOf(message);
    if (reader === undefined) return;
    this.isFirst = false;
    this.held.push({
      message,
      endOffset,
      time: reader.time?.(message, this.gpsTime) ?? null,
      skewMs: 0,
      stamp,
    });
    if (clock instanceof LoggerClock && stamp !== null) this.release();
    else if (this.held.length >= TRIAL_MESSAGES) this.chooseClock();
    else if (clock instanceof LogClock && !isFirst && this.held.every((line) => line.stamp === null))
      this.release();
  }

  end(): void {
    if (this.clock instanceof LogClock) this.chooseClock();
    else this.release();
    this.clock.end();
  }

  private chooseClock(): void {
    const stamps = this.held.flatMap(({ stamp }) => stamp ?? []);
    const isStamped = stamps.length > this.held.length / 2;
    const hasFraction = stamps.some((stamp) => stamp.hasFraction);
    const ownSeconds = this.held.flatMap(({ time }) => time?.utcSeconds ?? []);
    const spanMs = isStamped ? msBetweenStamps(stamps[0] as LoggerStamp, stamps.at(-1) as LoggerStamp) : 0;
    const ownSpanMs = 1000 * secondsBetween(ownSeconds[0] ?? 0, ownSeconds.at(-1) ?? 0);
    // The receiver's own times are better than whole seconds, or than those of a log that was copied at speed.
    const isOfUse = spanMs > 0 && (ownSeconds.length === 0 || (hasFraction && spanMs > ownSpanMs / 2));
    this.areStampsUseless = isStamped && !isOfUse;
    if (isOfUse !== this.clock instanceof LoggerClock) {
      this.clock.end();
      this.clock = isOfUse
        ? new LoggerClock(this.elapsedMs, !hasFraction, (moment) => this.emit(moment))
        : this.newLogClock();
      this.lastStamp = stamps[0] ?? null;
    }
    this.release();
  }

  private release(): void {
    const { clock, held } = this;
    this.held = [];
    for (const line of held) {
      this.lastStamp = line.stamp ?? this.lastStamp;
      if (clock instanceof LogClock) clock.accept(line.message, line.endOffset);
      else clock.accept(line, this.lastStamp as LoggerStamp);
    }
  }

  private newLogClock(): LogClock {
    return new LogClock(this.elapsedMs, (moment) => this.emit(moment));
  }

  private emit(moment: Moment): void {
    this.elapsedMs = moment.elapsedMs;
    this.onMoment(moment);
  }
}
