// Actisense N2K ASCII: time; source, destination and priority; PGN; the whole payload.
//   A221320.250 23FF2 1F801 0102030405060708
import { codeOf, SPACE } from '../support/ascii.js';
import type { N2kMessage } from '../n2k/frame.js';
import { MS_PER_DAY } from '../support/units.js';
import { putByte, putHexByte, putHexBytes, putHexDigit, putText } from './common/put-text.js';
import type { TextFormat } from './common/record.js';
import { putTimeOfDay } from './common/time-text.js';
import { WrappingClock } from './common/wrapping-clock.js';

const MARK = codeOf('A');

export function putActisenseLine(view: DataView, at: number, message: N2kMessage, timeMs: number): number {
  at = putByte(view, at, MARK);
  at = putTimeOfDay(view, at, timeMs, false);
  at = putByte(view, at, SPACE);
  at = putHexByte(view, at, message.src);
  at = putHexByte(view, at, message.dst);
  at = putHexDigit(view, at, message.priority);
  at = putByte(view, at, SPACE);
  at = putHexDigit(view, at, message.pgn >> 16);
  at = putHexByte(view, at, message.pgn >> 8);
  at = putHexByte(view, at, message.pgn);
  at = putByte(view, at, SPACE);
  at = putHexBytes(view, at, message.data);
  return putText(view, at, '\r\n');
}

export const actisenseAscii: TextFormat = {
  kind: 'text',
  name: 'Actisense N2K ASCII',
  createParser(sink) {
    const clock = new WrappingClock(MS_PER_DAY);
    return (line) => {
      const timeOfDayMs = line.takeLetter(MARK) ? line.timeOfDayMs() : NaN;
      const src = line.skipSpaces() ? line.hex(2) : NaN;
      const dst = line.hex(2);
      const priority = line.hex(1);
      const pgn = line.skipSpaces() ? line.hex(5) : NaN;
      const data = line.skipSpaces() ? line.hexBytes() : new Uint8Array();
      if (Number.isNaN(timeOfDayMs + src + dst + priority + pgn) || !line.finished())
        return 'unreadable line';
      sink.message({ pgn, priority, src, dst, data }, clock.unwrap(timeOfDayMs));
      return null;
    };
  },
};
