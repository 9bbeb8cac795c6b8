// Vector's text log. After a header come the events: seconds, channel, identifier, direction, `d`, length, bytes.
//   date Tue Nov 14 10:13:20.000 pm 2023
//   base hex  timestamps absolute
//      0.250000 1  9F80123x        Rx   d 8 01 02 03 04 05 06 07 08
import { giveFrame, numbersOf } from './common/frame-words.js';
import type { LineParser, RecordSink, SkipCause, TextFormat } from './common/record.js';

const START = /^(date|begin triggerblock)\b(.*)/i;
const DATE = /(\S+)\s+(\d\d?)\s+(\d\d?):(\d\d):(\d\d(?:\.\d+)?)\s+(?:([ap])m\s+)?(\d{4})$/i;
const BASE = /^base\s+(hex|dec)(?:\s+timestamps\s+(absolute|relative))?/i;
const OTHER_HEADER = /^((no )?internal events logged|end triggerblock)/i;
const EVENT = /^(\d+\.\d+)\s+(.+)/;
const FRAME = /^(\d+)\s+([\da-f]+)(x?)\s+[RT]x\s+(?:r\b|d\s+([\da-f]+)\b\s*(.*))/i;
const OTHER_FRAME = /^CANFD\s+(\d+)|^(\d+)\s+ErrorFrame/i;
const STATUS = /Statistic:|Status:|\bTxRq\b|^Start |^SV:|J1939TP|\btrigger\b/i;
/** In English and German. The umlaut of March comes in any encoding. */
const MONTHS = [
  'jan',
  'feb',
  'm(?!a[iy]).*r',
  'apr',
  'ma[iy]',
  'jun',
  'jul',
  'aug',
  'sep',
  'o[ck]t',
  'nov',
  'de[cz]',
];

function dateMs(text: string): number {
  const [, name = '', day, hours, minutes, seconds, half, year] = DATE.exec(text) ?? [];
  const month = MONTHS.findIndex((pattern) => new RegExp(`^${pattern}`, 'i').test(name));
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  const minuteMs = Date.UTC(Number(year), month, Number(day), hour, Number(minutes));
  return month < 0 ? NaN : minuteMs + Math.round(Number(seconds) * 1000);
}

function readEvent(sink: RecordSink, event: string, base: 10 | 16, timeMs: number): SkipCause | null {
  const [, channel, id = '', extended, length, rest = ''] = FRAME.exec(event) ?? [];
  if (channel === undefined) {
    const other = OTHER_FRAME.exec(event);
    if (other === null) return STATUS.test(event) ? 'gateway status' : 'unreadable line';
    sink.setInterface?.(other[1] ?? other[2]!);
    return 'not an NMEA 2000 frame';
  }
  sink.setInterface?.(channel);
  if (length === undefined) return 'not an NMEA 2000 frame';
  const [idValue = NaN, lengthValue = NaN] = numbersOf([id, length], base);
  // Remarks such as `Length = 272000` may follow the bytes.
  const words = rest.replace(/\b[A-Za-z]+ ?=.*/, '').match(/\S+/g) ?? [];
  const found = { id: idValue, isExtended: extended !== '', length: lengthValue };
  return giveFrame(sink, found, numbersOf(words, base, base === 16 ? 2 : 1), timeMs);
}

function createParser(sink: RecordSink): LineParser {
  let startMs = 0;
  let elapsedMs = 0;
  let base: 10 | 16 = 16;
  let isRelative = false;
  let hasEvents = false;
  return (line) => {
    const text = line.text();
    const [, seconds, event] = EVENT.exec(text) ?? [];
    if (event !== undefined) {
      hasEvents = true;
      elapsedMs = Number(seconds) * 1000 + (isRelative ? elapsedMs : 0);
      return readEvent(sink, event, base, startMs + elapsedMs);
    }
    const [, keyword, date = ''] = START.exec(text) ?? [];
    if (keyword !== undefined) {
      // python-can gives the time of writing as the date, and the true start in the first trigger block.
      // A later block goes on counting from the same start.
      if (date === '' || (hasEvents && keyword.length > 'date'.length)) return null;
      if (Number.isNaN(dateMs(date))) return 'unreadable line';
      [startMs, elapsedMs, hasEvents] = [Math.max(0, dateMs(date)), 0, false];
      return null;
    }
    const [, baseName, times] = BASE.exec(text.toLowerCase()) ?? [];
    if (baseName === undefined) return OTHER_HEADER.test(text) ? null : 'unreadable line';
    base = baseName === 'hex' ? 16 : 10;
    isRelative = times === 'relative';
    return null;
  };
}

export const vectorAsc: TextFormat = {
  kind: 'text',
  name: 'Vector ASC',
  statesLength: true,
  recognises: (lines) => lines.some((text) => BASE.test(text)),
  createParser,
};
