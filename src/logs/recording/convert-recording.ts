import type { Config } from '../../bridge/config/config.js';
import { UserError } from '../../support/errors.js';
import { createBusWriter, type OutputFormat } from '../bus/writer.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { concludeRecording, readRecordingFiles } from './read-files.js';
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

  const faults = await readRecordingFiles(first, laterPaths, {
    onHeader: (header) => rerun?.begin(header),
    onEntry(entry, unixOffsetMs, place): void {
      const { happening, atMs } = entry;
      rerun?.add(entry, place);
      offsetMs = unixOffsetMs;
      const isTraffic = happening.kind === 'bus-frame' || (happening.kind === 'sent' && rerun === null);
      if (isTraffic) writer?.writeFrame(happening.frame, atMs + offsetMs);
      if (happening.kind === 'sentence' && rerun === null)
        writeSentence(happening.destination, happening.line);
    },
    afterChunk: () => job.output.drain(),
  });
  rerun?.end();
  if (writer === null && sentenceCount === 0) {
    throw new UserError(
      `No NMEA 0183 was sent in ${first.name}. To make some, add --rerun and a --config that has "nmea0183 = 10110".`,
    );
  }
  if (rerun?.firstDifference) faults.push(`The rerun differs ${rerun.firstDifference}`);
  if (rerun?.firstDifference === null)
    console.error(`All ${rerun.compared} frames, sentences and receiver commands match the recording.`);
  concludeRecording(faults, job.strict);
}
