import { midnightsBetween, secondsBetween } from './time-of-day.js';

const ROLLOVER_DAYS = 1024 * 7;

/** When the time of day departs further than this from the time that has passed, the date is in doubt. */
const LONGEST_SLIP_SECONDS = 10;

export interface DateSettings {
  /** Days since 1970. An earlier date cannot be right on a live receiver. */
  readonly earliestDateDays: number;
  readonly repairWeekRollover: boolean;
}

/** Where that is asked for, moves a date that is too early forward by whole rollovers of the GPS week number. */
export function repairedDate(
  dateDays: number,
  { earliestDateDays, repairWeekRollover }: DateSettings,
): number {
  const daysEarly = repairWeekRollover ? Math.max(0, earliestDateDays - dateDays) : 0;
  return dateDays + Math.ceil(daysEarly / ROLLOVER_DAYS) * ROLLOVER_DAYS;
}

/** Carries the receiver's date along with its time of day, for the sentences that have no date. */
export class Calendar {
  private dateDays: number | null = null;
  private utcSeconds = 0;
  private heardMs = 0;

  constructor(private readonly settings: DateSettings) {}

  setDate(dateDays: number, utcSeconds: number, nowMs: number): void {
    this.dateDays = repairedDate(dateDays, this.settings);
    this.utcSeconds = utcSeconds;
    this.heardMs = nowMs;
  }

  followTime(utcSeconds: number, nowMs: number): void {
    const slipSeconds = secondsBetween(this.utcSeconds, utcSeconds) - (nowMs - this.heardMs) / 1000;
    this.dateDays = Math.abs(slipSeconds) > LONGEST_SLIP_SECONDS ? null : this.dateAt(utcSeconds);
    this.utcSeconds = utcSeconds;
    this.heardMs = nowMs;
  }

  /** The date of a recent time of day, in days since 1970, whichever side of midnight it lies. */
  dateAt(utcSeconds: number): number | null {
    return this.dateDays === null ? null : this.dateDays + midnightsBetween(this.utcSeconds, utcSeconds);
  }
}
