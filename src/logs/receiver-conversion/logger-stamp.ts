import { MS_PER_DAY } from '../../support/units.js';

/** The time that a logger wrote before a message. */
export interface LoggerStamp {
  /** Since 1970, or else since the clock last wrapped. */
  readonly timeMs: number;
  /** After how long the clock starts again; null where it has a date. */
  readonly wrapMs: number | null;
  readonly hasFraction: boolean;
}

const DATE_AND_TIME = /(\d{4})[-/](\d\d)[-/](\d\d)[T ,_](\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)?/;
/** At the start of the line or in a tag block, in seconds or milliseconds. */
const UNIX_TIME = /(?:^\W*|[\\,]c:)(1\d{9})(\d{3}|\.\d+)?(?![\d.])/;
const TIME_OF_DAY = /(?<![\d:])([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(\.\d+)?(?![\d:])/;
const MINUTES_SECONDS_MS = /^([0-5]\d)([0-5]\d)(\d{3})\s+$/;
const MS_PER_HOUR = 3_600_000;

function stamp(wholeMs: number, fraction: string | undefined, wrapMs: number | null): LoggerStamp | null {
  const fractionMs = Math.round(Number(`0.${fraction?.replace('.', '') ?? 0}`) * 1000);
  return Number.isNaN(wholeMs) ? null : { timeMs: wholeMs + fractionMs, wrapMs, hasFraction: fractionMs > 0 };
}

/** Null where the text holds no time in a known form. A time without a zone is taken for UTC. */
export function parseLoggerStamp(text: string): LoggerStamp | null {
  const [, year, month, day, clock, decimals, zone = 'Z'] = DATE_AND_TIME.exec(text) ?? [];
  if (clock !== undefined)
    return stamp(Date.parse(`${year}-${month}-${day}T${clock}${zone}`), decimals, null);
  const unix = UNIX_TIME.exec(text);
  if (unix !== null) return stamp(Number(unix[1]) * 1000, unix[2], null);
  const ofDay = TIME_OF_DAY.exec(text);
  if (ofDay !== null)
    return stamp(
      ((Number(ofDay[1]) * 60 + Number(ofDay[2])) * 60 + Number(ofDay[3])) * 1000,
      ofDay[4],
      MS_PER_DAY,
    );
  const ofHour = MINUTES_SECONDS_MS.exec(text);
  return ofHour && stamp((Number(ofHour[1]) * 60 + Number(ofHour[2])) * 1000, ofHour[3], MS_PER_HOUR);
}

/** The short way round, where the clock wraps. */
export function msBetweenStamps(from: LoggerStamp, { timeMs, wrapMs }: LoggerStamp): number {
  const stepMs = timeMs - from.timeMs;
  return wrapMs === null ? stepMs : stepMs - wrapMs * Math.round(stepMs / wrapMs);
}
