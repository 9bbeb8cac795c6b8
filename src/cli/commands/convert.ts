import { type Command, Option } from 'commander';
import { UsageError } from '../../support/errors.js';
import { convertBusLog } from '../../logs/bus/convert-log.js';
import { chooseContent } from '../../logs/bus/choose-content.js';
import type { ContentChoice } from '../../logs/bus/reader.js';
import { OUTPUT_FORMATS, type OutputFormat } from '../../logs/bus/writer.js';
import { filesOfLog } from '../../logs/input/byte-source.js';
import { openLog } from '../../logs/input/open-log.js';
import { mayShowProgress } from '../../logs/input/progress.js';
import { withOutput } from '../../logs/output/log-output.js';
import { convertReceiverLog } from '../../logs/receiver-conversion/convert-log.js';
import { convertRecording } from '../../logs/recording/convert-recording.js';
import { isRecording } from '../../logs/recording/format.js';
import { writeReceiverBytes } from '../../logs/recording/receiver-bytes.js';
import { examples } from '../arguments.js';
import { addContentOptions } from '../content-options.js';
import { loadConfig } from '../../service/config-file.js';

interface ConvertOptions extends ContentChoice {
  readonly output?: string;
  readonly format: OutputFormat | 'nmea0183' | 'receiver';
  readonly config?: string;
  readonly strict?: boolean;
  readonly rerun?: boolean;
}

export function register(program: Command): void {
  addContentOptions(program.command('convert'))
    .description('Turn a receiver log or a bus log into a bus log, or a receiver log into NMEA 0183')
    .argument('<LOG>', 'a file of any known format, the directory of a recording, or - for standard input')
    .option('-o, --output <FILE>', 'write here instead of to standard output; .gz compresses')
    .addOption(
      new Option('--format <FORMAT>', "the format to write; receiver gives a recording's receiver bytes")
        .choices([...OUTPUT_FORMATS, 'nmea0183', 'receiver'])
        .default('candump'),
    )
    .option(
      '--config <FILE>',
      'TOML configuration: the PGNs, sentences and rates to make from a receiver log',
    )
    .option('--rerun', 'feed a recording through the bridge again, and compare the result')
    .option('--strict', 'fail if anything in the log is damaged, or a rerun differs')
    .addHelpText(
      'after',
      examples(
        'convert voyage.nmea -o voyage.log',
        'convert voyage.nmea --format json --config boat.toml',
        'convert binary.log --format nmea0183 -o voyage.nmea',
        'convert gateway.raw.gz --format canboat',
        'convert recordings --format receiver -o raw.bin',
        'convert recordings --rerun --strict -o today.log',
      ),
    )
    .action(convert);
}

async function extractReceiverBytes(path: string, options: ConvertOptions): Promise<void> {
  const { output: outputPath = '-', strict = false } = options;
  if (
    options.rerun ||
    options.config !== undefined ||
    options.read === 'bus' ||
    options.interface !== undefined
  )
    throw new UsageError(
      '--format receiver copies bytes, so it takes no --rerun, --config, --read bus or --interface.',
    );
  if (outputPath === '-' && process.stdout.isTTY)
    throw new UsageError("A receiver's bytes are not for a terminal. Name a file with -o.");
  await withOutput({ path: outputPath, input: path }, async (output) => {
    const [firstPath = path, ...laterPaths] = filesOfLog(path);
    const log = await openLog(firstPath);
    if (firstPath === path && !isRecording(log.head)) {
      log.close();
      throw new UsageError(
        `--format receiver needs a recording made by "run --record", and ${log.name} is not one.`,
      );
    }
    await writeReceiverBytes(log, laterPaths, output, strict);
  });
}

async function convert(path: string, options: ConvertOptions): Promise<void> {
  const { format: outputFormat, rerun = false, strict = false } = options;
  if (outputFormat === 'receiver') return extractReceiverBytes(path, options);
  const config = await loadConfig(options.config);
  await withOutput({ path: options.output, input: path }, async (output) => {
    const [firstPath = path, ...laterPaths] = filesOfLog(path);
    const log = await openLog(firstPath);
    if (firstPath !== path || isRecording(log.head)) {
      if (options.read === 'receiver' || options.interface !== undefined) {
        log.close();
        throw new UsageError(
          'A recording has one interface. --format receiver gives what its receiver sent, and --rerun converts that.',
        );
      }
      return convertRecording(log, laterPaths, {
        format: outputFormat,
        output,
        rerun,
        config: options.config === undefined ? null : config,
        strict,
      });
    }
    if (rerun) {
      log.close();
      throw new UsageError(`--rerun needs a recording made by "run --record", and ${log.name} is not one.`);
    }
    const reading = { outputFormat, strict, progress: mayShowProgress(options.output) };
    const { log: chosen, format: busFormat } = chooseContent(log, options);
    if (busFormat === null) return convertReceiverLog(chosen, config, output, reading);
    if (outputFormat !== 'nmea0183')
      return convertBusLog(chosen, busFormat, output, { ...reading, outputFormat });
    chosen.close();
    throw new UsageError(`--format nmea0183 needs a receiver's log, and ${log.name} is a log of a bus.`);
  });
}
