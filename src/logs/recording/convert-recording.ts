import type { Config } from '../../config/config.js';
import { UserError } from '../../errors.js';
import { printable } from '../../text.js';
import type { BusWriter } from '../bus/writer.js';
import type { OpenLog } from '../input/open-log.js';
import { parseLine, RECORDING_VERSION } from './format.js';
import { Rerun } from './rerun.js';

const LONGEST_LINE = 1_000_000;

export interface RecordingJob {
  readonly writer: BusWriter;
  readonly drain: () => Promise<void>;
  readonly rerun: boolean;
  /** For a rerun; null keeps the recorded configuration. */
  readonly config: Config | null;
  readonly strict: boolean;
}

/** A last line without its end was cut by a loss of power, and is left out. */
async function readLines(
  log: OpenLog,
  onLine: (line: string, place: string) => void,
  drain: () => Promise<void>,
): Promise<void> {
  const decoder = new TextDecoder();
  let rest = '';
  let number = 0;
  for await (const chunk of log.chunks()) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r?\n/);
    rest = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) onLine(line, `${log.name} line ${++number}`);
    await drain();
  }
}

/** Writes the bus traffic of a recording, or with `rerun` what today's bridge makes of its inputs. */
export async function convertRecording(logs: AsyncIterable<OpenLog>, job: RecordingJob): Promise<void> {
  let offsetMs = 0;
  const damaged = { count: 0, first: '' };
  const rerun = job.rerun
    ? new Rerun(job.config, (frame, atMs) => job.writer.writeFrame(frame, atMs + offsetMs))
    : null;

  function onLine(line: string, place: string): void {
    const item = parseLine(line);
    if (item === null) {
      if (damaged.count++ === 0) damaged.first = place;
    } else if ('version' in item) {
      if (item.version !== RECORDING_VERSION)
        throw new UserError(`${place} has format ${item.version}, from a later release.`);
      rerun?.begin(item);
      offsetMs = item.unixOffsetMs;
    } else {
      const { happening, atMs } = item;
      rerun?.add(item, place);
      const isTraffic = happening.kind === 'bus-frame' || (happening.kind === 'sent' && rerun === null);
      if (isTraffic) job.writer.writeFrame(happening.frame, atMs + offsetMs);
    }
  }

  for await (const log of logs) await readLines(log, onLine, job.drain);
  rerun?.end();
  const faults = [
    ...(damaged.count > 0 ? [`Damaged lines skipped: ${damaged.count}, the first at ${damaged.first}.`] : []),
    ...(rerun?.firstDifference ? [`The rerun differs ${rerun.firstDifference}`] : []),
  ];
  if (rerun?.firstDifference === null)
    console.error(`All ${rerun.compared} frames and receiver commands match the recording.`);
  if (job.strict && faults.length > 0) throw new UserError(faults.join('\n'));
  for (const fault of faults) console.error(printable(fault));
}
