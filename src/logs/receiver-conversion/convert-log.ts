import type { Config } from '../../bridge/config/config.js';
import { UserError } from '../../support/errors.js';
import type { ReadOptions } from '../bus/read-log.js';
import { createBusWriter, type OutputFormat } from '../bus/writer.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { readReceiverLog } from '../receiver/read-receiver-log.js';
import { concludeReceiverLog } from '../receiver/summary.js';
import { ReceiverLogConverter } from './converter.js';

function converterTo(
  format: OutputFormat | 'nmea0183',
  config: Config,
  output: LogOutput,
): ReceiverLogConverter {
  if (format === 'nmea0183')
    return new ReceiverLogConverter(
      config,
      () => undefined,
      (line) => output.writeText(line),
    );
  const writer = createBusWriter(format, output);
  return new ReceiverLogConverter(config, (frame, unixMs) => writer.writeFrame(frame, unixMs));
}

/** Writes the frames or sentences that a bridge would have made of a receiver log, and its summary to standard error. */
export async function convertReceiverLog(
  log: OpenLog,
  config: Config,
  output: LogOutput,
  options: ReadOptions & { readonly outputFormat: OutputFormat | 'nmea0183' },
): Promise<void> {
  const converter = converterTo(options.outputFormat, config, output);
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
