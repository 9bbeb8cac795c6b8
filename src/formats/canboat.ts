// canboat's comma-separated lines: time, priority, PGN, source, destination, length, bytes.
//   2023-11-14T22:13:20.250Z,2,129025,35,255,8,01,02,03,04,05,06,07,08
// A line holds one frame in the "plain" style and one whole message in the "fast" style.
import { COLON, COMMA, LF, LOWER_CASE } from '../support/ascii.js';
import { canIdOf, FRAME_BYTES, type N2kMessage } from '../n2k/frame.js';
import { FRAME_NUMBER_MASK, framingOf } from '../n2k/framing.js';
import { MS_PER_DAY } from '../support/units.js';
import { LineCursor, MOST_UNIX_SECONDS } from './common/line-cursor.js';
import { putByte, putInteger, putSeparatedHexBytes } from './common/put-text.js';
import { isBusHeader, type SkipCause, type TextFormat } from './common/record.js';
import { putIsoTime } from './common/time-text.js';
import { WrappingClock } from './common/wrapping-clock.js';

/** canboat's own mark for a log of whole messages. */
export const WHOLE_MESSAGES_MARK = '# format=FAST';

type Style = 'frames' | 'messages' | 'unknown';

export function putCanboatLine(view: DataView, at: number, message: N2kMessage, timeMs: number): number {
  at = putIsoTime(view, at, timeMs);
  at = putInteger(view, putByte(view, at, COMMA), message.priority);
  at = putInteger(view, putByte(view, at, COMMA), message.pgn);
  at = putInteger(view, putByte(view, at, COMMA), message.src);
  at = putInteger(view, putByte(view, at, COMMA), message.dst);
  at = putInteger(view, putByte(view, at, COMMA), message.data.length);
  at = putSeparatedHexBytes(view, at, message.data, COMMA, LOWER_CASE);
  return putByte(view, at, LF);
}

function readTime(line: LineCursor, clock: WrappingClock): number | null {
  if (line.peek() === COMMA) return null;
  if (line.startsWithDate()) return line.dateTimeMs();
  if (line.peek(2) === COLON) return clock.unwrap(line.timeOfDayMs());
  const timeMs = line.secondsAsMs();
  return timeMs >= MOST_UNIX_SECONDS * 1000 ? timeMs / 1000 : timeMs;
}

function readField(line: LineCursor): number {
  return line.takeSeparator(COMMA) ? line.integer() : NaN;
}

function readMessage(line: LineCursor): N2kMessage | SkipCause {
  const priority = readField(line);
  const pgn = readField(line);
  const src = readField(line);
  const dst = readField(line);
  const length = readField(line);
  const data = line.separatedHexBytes(COMMA);
  // A spreadsheet pads short rows with commas.
  while (line.takeSeparator(COMMA));
  if (Number.isNaN(priority + pgn + src + dst + length) || !line.finished()) return 'unreadable line';
  // Some tools print all eight bytes of a shorter frame.
  if (length < FRAME_BYTES && data.length === FRAME_BYTES) {
    return { pgn, priority, src, dst, data: data.slice(0, length) };
  }
  return data.length === length ? { pgn, priority, src, dst, data } : 'wrong length';
}

/** The log holds frames when a fast packet's first frame is followed by its second. */
function styleOf(sample: readonly string[]): Style {
  const secondFrames = new Set<string>();
  for (const text of sample) {
    const message = readMessage(LineCursor.over(text.slice(Math.max(0, text.indexOf(',')))));
    if (typeof message === 'string' || framingOf(message.pgn) !== 'fast') continue;
    const { pgn, src, data } = message;
    const [counter = 0] = data;
    if (data.length > FRAME_BYTES) return 'messages';
    if (secondFrames.has(`${pgn} ${src} ${counter}`)) return 'frames';
    if (mayBeFirstFrame(data)) secondFrames.add(`${pgn} ${src} ${counter + 1}`);
  }
  return 'unknown';
}

function mayBeFirstFrame(data: Uint8Array): boolean {
  return data.length === FRAME_BYTES && (data[0]! & FRAME_NUMBER_MASK) === 0;
}

export const canboat: TextFormat = {
  kind: 'text',
  name: 'canboat',
  statesLength: true,
  directive: new RegExp(`^${WHOLE_MESSAGES_MARK}$`),
  createParser(sink, sample) {
    const clock = new WrappingClock(MS_PER_DAY);
    let style = styleOf(sample);
    let sampledLinesLeft = sample.length;
    return (line) => {
      if (line.takeText(WHOLE_MESSAGES_MARK)) {
        style = 'messages';
        return null;
      }
      const timeMs = readTime(line, clock);
      const message = Number.isNaN(timeMs) ? 'unreadable line' : readMessage(line);
      if (typeof message === 'string') return message;
      const { pgn, data } = message;
      const isPastSample = sampledLinesLeft-- <= 0;
      if (style === 'unknown' && isPastSample && framingOf(pgn) === 'fast') {
        if (data.length > FRAME_BYTES) style = 'messages';
        else if (mayBeFirstFrame(data)) style = 'frames';
      }
      if (style === 'frames' && data.length <= FRAME_BYTES && isBusHeader(message)) {
        sink.frame({ id: canIdOf(message), data }, timeMs);
      } else {
        sink.message(message, timeMs);
      }
      return null;
    };
  },
};
