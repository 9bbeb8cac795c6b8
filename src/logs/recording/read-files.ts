import { UserError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { type OpenLog, openLog } from '../input/open-log.js';
import type { Entry, Header } from './format.js';
import { RecordingReader } from './reader.js';

export interface RecordingListener {
  onHeader?(header: Header): void;
  /** `unixOffsetMs` turns the entry's time into the host's. `place` names its file and line. */
  onEntry(entry: Entry, unixOffsetMs: number, place: string): void;
  /** The place to wait for a slow output. */
  afterChunk(): Promise<void>;
}

/** Reads the files of a recording in order. Returns what was wrong with them, in words. */
export async function readRecordingFiles(
  first: OpenLog,
  laterPaths: readonly string[],
  listener: RecordingListener,
): Promise<string[]> {
  const damaged = { count: 0, first: '' };
  const problems: string[] = [];

  async function read(log: OpenLog): Promise<void> {
    const placeOf = (lineNumber: number): string => `${log.name} line ${lineNumber}`;
    const reader = new RecordingReader(log.name, {
      onHeader: (header) => listener.onHeader?.(header),
      onEntry: (entry, unixOffsetMs, lineNumber) =>
        listener.onEntry(entry, unixOffsetMs, placeOf(lineNumber)),
      onDamage(lineNumber): void {
        if (damaged.count++ === 0) damaged.first = placeOf(lineNumber);
      },
    });
    for await (const chunk of log.chunks()) {
      reader.push(chunk);
      await listener.afterChunk();
    }
    reader.end();
    if (log.problem !== null) problems.push(`${log.name} ended early: ${log.problem}.`);
  }

  await read(first);
  for (const path of laterPaths) await read(await openLog(path));
  if (damaged.count > 0)
    problems.push(`Damaged lines skipped: ${damaged.count}, the first at ${damaged.first}.`);
  return problems;
}

/** Writes the faults to standard error, or under `strict` fails with them. */
export function concludeRecording(faults: readonly string[], strict: boolean): void {
  if (strict && faults.length > 0) throw new UserError(faults.join('\n'));
  for (const fault of faults) console.error(printable(fault));
}
