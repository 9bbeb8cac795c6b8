import { UserError } from '../../support/errors.js';
import { CauseTally, describeCount } from '../input/cause-tally.js';
import type { LeftOut, OpenLog } from '../input/open-log.js';
import type { Chunks } from '../input/peek.js';
import { faultCount, interfaceLines, skipLines } from './read-log.js';
import { BusLogReader, type ChosenFormat } from './reader.js';

/** Spells the sentences of a mixed log as a logger of a receiver would have, each on the line where it stood. */
export class SentenceLines {
  private lineNumber = 1;

  bytesOf(text: string, timeMs: number | null, lineNumber: number): Uint8Array {
    const time = timeMs === null ? '' : `${new Date(timeMs).toISOString()} `;
    return Buffer.from(`${this.gapTo(lineNumber)}${time}${text}${this.gapTo(lineNumber + 1)}`, 'latin1');
  }

  /** Call for each chunk, or hours without a sentence would become one piece. */
  blankLinesTo(lineNumber: number): Uint8Array {
    return Buffer.from(this.gapTo(lineNumber));
  }

  private gapTo(lineNumber: number): string {
    const count = Math.max(0, lineNumber - this.lineNumber);
    this.lineNumber += count;
    return '\r\n'.repeat(count);
  }
}

/** The sentences of a log that holds bus traffic too, as a receiver's log. */
export function sentencesOf(log: OpenLog, format: ChosenFormat): OpenLog {
  const lines = new SentenceLines();
  const found: Uint8Array[] = [];
  const records = new CauseTally<'bus', number>();
  const noteRecord = (_record: unknown, _timeMs: unknown, position: number): void =>
    records.add('bus', position);
  let sentences = 0;
  const reader = new BusLogReader(format, log.head, {
    onFrame: noteRecord,
    onWholeRecord: noteRecord,
    onSentence(text, timeMs, position): void {
      sentences++;
      found.push(lines.bytesOf(text, timeMs, position));
    },
  });

  async function* chunks(options?: { progress?: boolean }): Chunks {
    for await (const chunk of log.chunks(options)) {
      reader.push(chunk);
      yield Buffer.concat([...found.splice(0), lines.blankLinesTo(reader.lastPosition)]);
    }
    reader.end();
    if (sentences === 0)
      throw new UserError(`${log.name} (${format.name}) holds no NMEA 0183 sentence to read.`);
    yield Buffer.concat(found);
  }

  function leftOut(): LeftOut {
    const { tally } = reader;
    const bus = records.byCause.get('bus');
    const places = bus && describeCount(bus, (line) => `line ${line}`);
    const busLines = places === undefined ? [] : [`  skipped, NMEA 2000: ${places}; --read bus reads them`];
    const unaskedLoss = format.choice?.read === undefined ? (bus?.count ?? 0) : 0;
    return {
      lines: [...busLines, ...skipLines(tally), ...interfaceLines(tally)],
      faults: unaskedLoss + faultCount(tally),
    };
  }

  return {
    ...log,
    get problem(): string | null {
      return log.problem;
    },
    chunks,
    leftOut,
    isExtract: true,
  };
}
