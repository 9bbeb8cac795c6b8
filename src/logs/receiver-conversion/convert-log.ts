import type { Config } from '../../bridge/config/config.js';
import { UserError } from '../../support/errors.js';
import type { ReadOptions } from '../bus/read-log.js';
import { createBusWriter, type OutputFormat } from '../bus/writer.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { readReceiverLog } from '../receiver/read-receiver-log.js';
import { concludeReceiverLog } from '../receiver/summary.js';
import { ReceiverLogConverter } from './converter.js';

/** Writes the frames that a bridge would have made of a receiver log, and its summary to standard error. */
export async function convertReceiverLog(
  log: OpenLog,
  config: Config,
  output: LogOutput,
  options: ReadOptions & { readonly outputFormat: OutputFormat },
): Promise<void> {
  const writer = createBusWriter(options.outputFormat, output);
  const converter = new ReceiverLogConverter(config, (frame, unixMs) => writer.writeFrame(frame, unixMs));
  const tally = await readReceiverLog(log, converter, () => output.drain(), options);
  converter.end();
  await output.drain();
  concludeReceiverLog(log, tally, options);
  if (!converter.hasStarted) {
    throw new UserError(
      `Nothing to convert in ${log.name}: none of its messages gives a PGN. "decode" shows them.`,
    );
  }
}
