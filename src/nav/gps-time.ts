import { MS_PER_DAY, SECONDS_PER_DAY } from '../support/units.js';

export interface UtcTime {
  /** Days since 1970-01-01. */
  readonly dateDays: number;
  /** From 86400 up during an inserted leap second. */
  readonly utcSeconds: number;
}

const GPS_FIRST_DAY = Date.UTC(1980, 0, 6) / MS_PER_DAY;

/** The day on which each GPS-UTC offset began, from 1 s up (IERS Bulletin C). */
const LEAP_DAYS = [
  ...['1981-07', '1982-07', '1983-07', '1985-07', '1988-01', '1990-01', '1991-01', '1992-07', '1993-07'],
  ...['1994-07', '1996-01', '1997-07', '1999-01', '2006-01', '2009-01', '2012-07', '2015-07', '2017-01'],
].map((month) => Date.parse(`${month}-01`) / MS_PER_DAY);

/** A change of the offset at the UTC midnight that begins `day`. */
interface Leap {
  readonly day: number;
  readonly offsetBefore: number;
  readonly offsetAfter: number;
}

const PAST_LEAPS: readonly Leap[] = LEAP_DAYS.map((day, index) => ({
  day,
  offsetBefore: index,
  offsetAfter: index + 1,
}));

/** Turns GPS time into UTC by the receiver's own offset where it has given one, else by the table. */
export class GpsTime {
  private reportedOffset: number | null = null;
  private announced: { week: number; dayOfWeek: number; before: number; after: number } | null = null;

  reportOffset(seconds: number | null): void {
    if (seconds !== null) this.reportedOffset = seconds;
  }

  /** From the navigation message: the offset changes at the end of a day (1 = Sunday) of a week modulo 256. */
  announceLeap(week: number, dayOfWeek: number, before: number, after: number): void {
    if (before === 0) return;
    this.announced = before === after ? null : { week, dayOfWeek, before, after };
    this.reportedOffset = before;
  }

  toUtc(week: number, timeOfWeekSeconds: number): UtcTime {
    const weekDay = GPS_FIRST_DAY + week * 7;
    const sinceMidnight = (leap: Leap): number => (weekDay - leap.day) * SECONDS_PER_DAY + timeOfWeekSeconds;
    // The leap that is under way or, failing that, the last one.
    const hasBegun = (leap: Leap): boolean =>
      sinceMidnight(leap) >= Math.min(leap.offsetBefore, leap.offsetAfter);
    const announced = this.announcedLeap(week);
    const leap = announced !== null && hasBegun(announced) ? announced : PAST_LEAPS.findLast(hasBegun);

    if (leap !== undefined && sinceMidnight(leap) < leap.offsetAfter) {
      return split(leap.day - 1, SECONDS_PER_DAY + sinceMidnight(leap) - leap.offsetBefore);
    }
    // Just after a leap, the offset that the receiver last reported is out of date.
    const isOutdated = leap !== undefined && this.reportedOffset === leap.offsetBefore;
    const trustLeap = isOutdated && (leap === announced || sinceMidnight(leap) < SECONDS_PER_DAY);
    const offset = (trustLeap ? null : this.reportedOffset) ?? leap?.offsetAfter ?? 0;
    const seconds = timeOfWeekSeconds - offset;
    const days = Math.floor(seconds / SECONDS_PER_DAY);
    return split(weekDay + days, seconds - days * SECONDS_PER_DAY);
  }

  private announcedLeap(currentWeek: number): Leap | null {
    if (this.announced === null) return null;
    const { week, dayOfWeek, before, after } = this.announced;
    const weeksAhead = ((week - currentWeek + 128) & 0xff) - 128;
    const day = GPS_FIRST_DAY + (currentWeek + weeksAhead) * 7 + dayOfWeek;
    return { day, offsetBefore: before, offsetAfter: after };
  }
}

function split(dateDays: number, seconds: number): UtcTime {
  return { dateDays, utcSeconds: Math.round(seconds * 1e6) / 1e6 };
}
