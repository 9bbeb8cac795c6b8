import { type Command, Option } from 'commander';
import type { Config } from '../../config/config.js';
import { convertBusLog } from '../../logs/bus/convert-log.js';
import { detectBusFormat } from '../../logs/bus/detect.js';
import { createBusWriter, OUTPUT_FORMATS, type OutputFormat } from '../../logs/bus/writer.js';
import { openLog, type OpenLog } from '../../logs/input/open-log.js';
import { type LogOutput, withOutput } from '../../logs/output/log-output.js';
import { ReceiverLogConverter } from '../../logs/receiver-conversion/converter.js';
import { readReceiverLog } from '../../logs/receiver/read-receiver-log.js';
import { concludeReceiverLog } from '../../logs/receiver/summary.js';
import { RECORDING_MARK } from '../../logs/recording/format.js';
import { recordingFiles } from '../../logs/recording/recorder.js';
import { refuseToOverwrite } from '../../logs/output/overwrite-guard.js';
import { UsageError, UserError } from '../../errors.js';
import { examples } from '../arguments.js';
import { loadConfig } from '../load-config.js';

interface ConvertOptions {
  readonly output?: string;
  readonly format: OutputFormat;
  readonly config?: string;
  readonly strict?: boolean;
  readonly rerun?: boolean;
}

export function register(program: Command): void {
  program
    .command('convert')
    .description('Turn a receiver log or a bus log into a bus log')
    .argument('<LOG>', 'a file of any known format, the directory of a recording, or - for standard input')
    .option('-o, --output <FILE>', 'write here instead of to standard output; .gz compresses')
    .addOption(
      new Option('--format <FORMAT>', 'the format to write').choices(OUTPUT_FORMATS).default('candump'),
    )
    .option('--config <FILE>', 'TOML configuration: the PGNs and rates to make from a receiver log')
    .option('--rerun', 'feed a recording through the bridge again, and compare the result')
    .option('--strict', 'fail if anything in the log is damaged, or a rerun differs')
    .addHelpText(
      'after',
      examples(
        'convert voyage.nmea -o voyage.log',
        'convert voyage.nmea --format json --config boat.toml',
        'convert gateway.raw.gz --format canboat',
        'convert recordings --rerun --strict -o today.log',
      ),
    )
    .action(convert);
}

async function convert(path: string, options: ConvertOptions): Promise<void> {
  const config = await loadConfig(options.config);
  const recorded = await recordingFiles(path).catch(() => []);
  for (const file of recorded) refuseToOverwrite(file, options.output ?? '-');
  await withOutput({ path: options.output, input: path }, async (output) => {
    const log = await openLog(recorded[0] ?? path);
    if (
      recorded.length > 0 ||
      Buffer.from(log.head.subarray(0, RECORDING_MARK.length)).toString() === RECORDING_MARK
    ) {
      const { convertRecording } = await import('../../logs/recording/convert-recording.js');
      return convertRecording(inTurn(log, recorded.slice(1)), {
        writer: createBusWriter(options.format, output),
        drain: () => output.drain(),
        rerun: options.rerun === true,
        config: options.config === undefined ? null : config,
        strict: options.strict === true,
      });
    }
    if (options.rerun === true) {
      log.close();
      throw new UsageError(`--rerun needs a recording made by "run --record", and ${log.name} is not one.`);
    }
    const busFormat = detectBusFormat(log.head);
    if (busFormat === null) await convertReceiverLog(log, output, config, options);
    else
      await convertBusLog(log, busFormat, output, {
        outputFormat: options.format,
        strict: options.strict,
        progress: showsProgress(options),
      });
  });
}

async function* inTurn(first: OpenLog, laterPaths: readonly string[]): AsyncIterable<OpenLog> {
  yield first;
  for (const path of laterPaths) yield await openLog(path);
}

async function convertReceiverLog(
  log: OpenLog,
  output: LogOutput,
  config: Config,
  options: ConvertOptions,
): Promise<void> {
  const writer = createBusWriter(options.format, output);
  const converter = new ReceiverLogConverter(config, (frame, unixMs) => writer.writeFrame(frame, unixMs));
  const tally = await readReceiverLog(
    log,
    (message) => converter.onMessage(message),
    () => output.drain(),
    { progress: showsProgress(options), onDiscard: (discard) => converter.onDiscard(discard) },
  );
  converter.end();
  await output.drain();
  concludeReceiverLog(log, tally, options);
  if (!converter.hasStarted) {
    throw new UserError(
      `Nothing to convert in ${log.name}: none of its messages gives a PGN. "decode" shows them.`,
    );
  }
}

/** Not among the lines of data on a terminal. */
function showsProgress({ output = '-' }: ConvertOptions): boolean {
  return output !== '-' || !process.stdout.isTTY;
}
