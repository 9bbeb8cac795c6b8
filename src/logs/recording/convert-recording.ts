import type { Config } from '../../bridge/config/config.js';
import { UserError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { createBusWriter, type OutputFormat } from '../bus/writer.js';
import { type OpenLog, openLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { RecordingReader } from './reader.js';
import { Rerun } from './rerun.js';

export interface RecordingJob {
  /** `nmea0183` gives the sentences of the first destination. */
  readonly format: OutputFormat | 'nmea0183';
  readonly output: LogOutput;
  readonly rerun: boolean;
  /** For a rerun; null keeps the recorded configuration. */
  readonly config: Config | null;
  readonly strict: boolean;
}

/** Writes the bus traffic of a recording, or with `rerun` what today's bridge makes of its inputs. */
export async function convertRecording(
  first: OpenLog,
  laterPaths: readonly string[],
  job: RecordingJob,
): Promise<void> {
  let offsetMs = 0;
  const damaged = { count: 0, first: '' };
  const writer = job.format === 'nmea0183' ? null : createBusWriter(job.format, job.output);
  let sentenceCount = 0;
  const writeSentence = (destination: number, line: string): void => {
    if (writer !== null || destination !== 0) return;
    job.output.writeText(line);
    sentenceCount++;
  };
  const rerun = job.rerun
    ? new Rerun(job.config, (frame, atMs) => writer?.writeFrame(frame, atMs + offsetMs), writeSentence)
    : null;

  async function read(log: OpenLog): Promise<void> {
    const placeOf = (lineNumber: number): string => `${log.name} line ${lineNumber}`;
    const reader = new RecordingReader(log.name, {
      onHeader: (header) => rerun?.begin(header),
      onEntry(entry, unixOffsetMs, lineNumber): void {
        const { happening, atMs } = entry;
        rerun?.add(entry, placeOf(lineNumber));
        offsetMs = unixOffsetMs;
        const isTraffic = happening.kind === 'bus-frame' || (happening.kind === 'sent' && rerun === null);
        if (isTraffic) writer?.writeFrame(happening.frame, atMs + offsetMs);
        if (happening.kind === 'sentence' && rerun === null)
          writeSentence(happening.destination, happening.line);
      },
      onDamage(lineNumber): void {
        if (damaged.count++ === 0) damaged.first = placeOf(lineNumber);
      },
    });
    for await (const chunk of log.chunks()) {
      reader.push(chunk);
      await job.output.drain();
    }
    reader.end();
  }

  await read(first);
  for (const path of laterPaths) await read(await openLog(path));
  rerun?.end();
  if (writer === null && sentenceCount === 0) {
    throw new UserError(
      `No NMEA 0183 was sent in ${first.name}. To make some, add --rerun and a --config that has "nmea0183 = 10110".`,
    );
  }
  const faults = [
    ...(damaged.count > 0 ? [`Damaged lines skipped: ${damaged.count}, the first at ${damaged.first}.`] : []),
    ...(rerun?.firstDifference ? [`The rerun differs ${rerun.firstDifference}`] : []),
  ];
  if (rerun?.firstDifference === null)
    console.error(`All ${rerun.compared} frames, sentences and receiver commands match the recording.`);
  if (job.strict && faults.length > 0) throw new UserError(faults.join('\n'));
  for (const fault of faults) console.error(printable(fault));
}
