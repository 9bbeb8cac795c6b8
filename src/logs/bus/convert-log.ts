import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { concludeBusLog, readBusLog, type ReadOptions } from './read-log.js';
import type { BusLogEvents } from './reader.js';
import type { BusFormat } from '../../formats/common/record.js';
import { type BusWriter, createBusWriter, type OutputFormat } from './writer.js';

/** The time given to a log that has none. Not 0, which `log2asc` takes for "not started". */
const UNTIMED_MS = 1000;

/** The events that copy a log to a writer. A format of frames gets each frame as it stands, even of a broken packet. */
export function copyTo(writer: BusWriter): BusLogEvents {
  const writeMessage: BusLogEvents['onMessage'] = (message, timeMs) =>
    writer.writeMessage(message, timeMs ?? UNTIMED_MS);
  if (writer.unit === 'message') return { onMessage: writeMessage };
  return {
    onFrame: (frame, timeMs) => writer.writeFrame(frame, timeMs ?? UNTIMED_MS),
    onWholeRecord: writeMessage,
  };
}

/** Writes a bus log in another format, and its summary to standard error. */
export async function convertBusLog(
  log: OpenLog,
  format: BusFormat,
  output: LogOutput,
  options: ReadOptions & { readonly outputFormat: OutputFormat },
): Promise<void> {
  const events = copyTo(createBusWriter(options.outputFormat, output));
  const tally = await readBusLog(log, format, events, () => output.drain(), options);
  await output.drain();
  concludeBusLog(log, tally, options);
}
