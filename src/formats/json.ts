// One object to a line, as `convert --format json` and `decode` write them:
//   {"version":1,"timestamp":"2023-11-14T22:13:20.250Z","prio":2,"pgn":129025,"src":35,"dst":255,"data":"0102030405060708"}
import { codeOf } from '../support/ascii.js';
import { parseJson } from '../support/json.js';
import type { N2kMessage } from '../n2k/frame.js';
import { LineCursor } from './common/line-cursor.js';
import { putHexBytes, putInteger, putText } from './common/put-text.js';
import type { TextFormat } from './common/record.js';
import { putIsoTime } from './common/time-text.js';

const VERSION = 1;
const OPENING = `{"version":${VERSION},`;
const BRACE = codeOf('{');

/** The members from `timestamp` to `dst`. */
export function putJsonHeader(
  view: DataView,
  at: number,
  message: N2kMessage,
  timeMs: number | null,
): number {
  at = putText(view, at, '"timestamp":');
  at =
    timeMs === null
      ? putText(view, at, 'null')
      : putText(view, putIsoTime(view, putText(view, at, '"'), timeMs), '"');
  at = putInteger(view, putText(view, at, ',"prio":'), message.priority);
  at = putInteger(view, putText(view, at, ',"pgn":'), message.pgn);
  at = putInteger(view, putText(view, at, ',"src":'), message.src);
  return putInteger(view, putText(view, at, ',"dst":'), message.dst);
}

export function putJsonLine(view: DataView, at: number, message: N2kMessage, timeMs: number): number {
  at = putJsonHeader(view, putText(view, at, OPENING), message, timeMs);
  at = putHexBytes(view, putText(view, at, ',"data":"'), message.data);
  return putText(view, at, '"}\n');
}

function readObject(line: LineCursor): Record<string, unknown> {
  return ((line.peek() === BRACE ? parseJson(line.text()) : undefined) ?? {}) as Record<string, unknown>;
}

function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0;
}

export const jsonLines: TextFormat = {
  kind: 'text',
  name: 'JSON',
  statesLength: true,
  createParser: (sink) => (line) => {
    const { version = VERSION, timestamp = null, prio, pgn, src, dst, data } = readObject(line);
    const hasHeader = isCount(prio) && isCount(pgn) && isCount(src) && isCount(dst);
    if (version !== VERSION || !hasHeader || typeof data !== 'string') return 'unreadable line';
    const hex = LineCursor.over(data);
    const message = { pgn, priority: prio, src, dst, data: hex.hexBytes() };
    const timeMs = typeof timestamp === 'string' ? LineCursor.over(timestamp).dateTimeMs() : null;
    if (!hex.finished() || Number.isNaN(timeMs)) return 'unreadable line';
    sink.message(message, timeMs);
    return null;
  },
};
