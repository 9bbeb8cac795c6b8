import { type DateSettings, repairedDate } from '../../nav/calendar.js';
import { MS_PER_DAY } from '../../support/units.js';
import type { Moment } from './moment.js';

/** How many moments of a recording wait for its first date, before it is taken to start on 1970-01-01. */
const MOST_WAITING = 5000;

/** Gives each moment its time since 1970, also those that come before the first date in a recording. */
export class LogCalendar {
  private waiting: Moment[] | null = [];
  /** The time since 1970 less the elapsed time; null until the recording has given a time of day. */
  private offsetMs: number | null = null;
  private isDated = false;

  constructor(
    private readonly settings: DateSettings,
    private readonly onMoment: (moment: Moment, offsetMs: number) => void,
  ) {}

  accept(moment: Moment): void {
    if (moment.startsRecording) {
      this.end();
      this.waiting = [];
      this.offsetMs = null;
      this.isDated = false;
    }
    this.learnFrom(moment);
    if (this.waiting === null) return this.onMoment(moment, this.offsetMs ?? 0);
    if (this.waiting.push(moment) >= MOST_WAITING || this.isDated) this.end();
  }

  end(): void {
    for (const moment of this.waiting ?? []) this.onMoment(moment, this.offsetMs ?? 0);
    this.waiting = null;
  }

  private learnFrom({ messages, elapsedMs, logger }: Moment): void {
    if (logger !== null && logger.unixMs !== null) {
      this.offsetMs = logger.unixMs - elapsedMs;
      this.isDated = true;
    }
    // The intervals that a logger measured are not bent to fit each later date.
    if (logger !== null && this.isDated) return;
    for (const { time, skewMs } of messages) {
      if (time === null || (time.dateDays === null && this.offsetMs !== null)) continue;
      const dateDays = time.dateDays === null ? 0 : repairedDate(time.dateDays, this.settings);
      this.offsetMs = dateDays * MS_PER_DAY + Math.round(time.utcSeconds * 1000) - skewMs - elapsedMs;
      this.isDated ||= time.dateDays !== null;
    }
  }
}
