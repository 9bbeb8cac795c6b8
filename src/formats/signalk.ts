// The Signal K server's multiplexed log: the time, a letter for the kind of data, and the data as it came.
//   1700000000250;A;2023-11-14T22:13:20.250Z,2,129025,35,255,8,01,02,03,04,05,06,07,08
//   1700000000300;N;$HEHDT,81.25,T*21
import { codeOf } from '../support/ascii.js';
import { actisenseAscii } from './actisense-ascii.js';
import { canboat } from './canboat.js';
import { candump } from './candump.js';
import type { LineCursor } from './common/line-cursor.js';
import { atTime, type SkipCause, type TextFormat } from './common/record.js';
import { iKonvert } from './ikonvert.js';
import { createSentenceReader } from './pcdin-mxpgn.js';
import { ydRaw } from './ydraw.js';

const PREFIX = /^\d{13};[A-Z];/;
const TIME_DIGITS = 13;
const SEMICOLON = codeOf(';');
const BUS_MESSAGE = codeOf('A');
const DELTA = codeOf('I');
const SENTENCES = [...'NCGM'].map(codeOf);

export const signalK: TextFormat = {
  kind: 'text',
  name: 'Signal K',
  isMultiplexed: true,
  recognises: (lines) => lines.filter((text) => PREFIX.test(text)).length > lines.length / 4,
  createParser(sink, sample) {
    let timeMs = 0;
    const dataSample = sample.map((text) => text.replace(PREFIX, ''));
    const timedSink = atTime(sink, () => timeMs);
    // Each connection logs in its own form, and the line does not name the connection.
    const parsers = [canboat, ydRaw, iKonvert, actisenseAscii, candump].map((format) =>
      format.createParser(timedSink, dataSample),
    );
    const readSentence = createSentenceReader(sink, dataSample);

    function readBusMessage(line: LineCursor): SkipCause | null {
      const start = line.at;
      for (const parse of parsers) {
        const cause = parse(line);
        if (cause !== 'unreadable line') return cause;
        line.at = start;
      }
      return /^\$[A-Z]{5},/.test(line.text()) ? readSentence(line, timeMs) : 'unreadable line';
    }

    return (line) => {
      timeMs = line.digits(TIME_DIGITS);
      if (Number.isNaN(timeMs) || line.peek() !== SEMICOLON || line.peek(2) !== SEMICOLON)
        return 'unreadable line';
      const letter = line.peek(1);
      line.at += ';A;'.length;
      if (line.at === line.end) return null;
      if (letter === BUS_MESSAGE) return readBusMessage(line);
      if (letter === DELTA) return 'Signal K delta';
      return SENTENCES.includes(letter) ? readSentence(line, timeMs) : 'unknown record';
    };
  },
};
