import { type Command, Option } from 'commander';
import { HIGHEST_PGN } from '../../formats/common/record.js';
import { chooseContent } from '../../logs/bus/choose-content.js';
import { decodeBusLog } from '../../logs/bus/decode-log.js';
import type { ContentChoice } from '../../logs/bus/reader.js';
import { openLog } from '../../logs/input/open-log.js';
import { mayShowProgress } from '../../logs/input/progress.js';
import { withOutput } from '../../logs/output/log-output.js';
import { decodeReceiverLog } from '../../logs/receiver/decode-log.js';
import { BROADCAST_ADDRESS } from '../../n2k/frame.js';
import { UsageError } from '../../support/errors.js';
import { examples, integerBetween, listOf } from '../arguments.js';
import { addContentOptions } from '../content-options.js';

interface Options extends ContentChoice {
  readonly output?: string;
  readonly format: 'json' | 'csv';
  readonly pgn?: number[];
  readonly source?: number[];
  readonly sentence?: string[];
  readonly strict?: boolean;
}

/** Names with commas between them, where `PSAT,HPR` is one name. */
function sentenceNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/(?<!PSAT|PCSI),/i).map((name) => name.trim())];
}

/** A filter says which kind of message is meant. */
function kindOf({ read, pgn, source, sentence }: Options): ContentChoice['read'] {
  const kinds = new Set([read, (pgn ?? source) && 'bus', sentence && 'receiver'] as const);
  if (kinds.has('bus') && kinds.has('receiver')) {
    throw new UsageError(
      '--pgn and --src filter bus messages, and --sentence those of a receiver. Choose one kind.',
    );
  }
  return [...kinds].find((kind) => kind !== undefined);
}

async function decode(input: string, options: Options): Promise<void> {
  const { output: path = '-', strict = false, pgn: pgns, source: sources, sentence: sentences } = options;
  const choice = { read: kindOf(options), interface: options.interface };
  const asCsv = options.format === 'csv';
  if (asCsv && (pgns ?? sentences)?.length !== 1) {
    throw new UsageError('A table holds one kind of message. Name it, as in --pgn 129025 or --sentence GGA.');
  }
  const decoding = { strict, progress: mayShowProgress(path), asCsv, pgns, sources, sentences };
  await withOutput({ path, input }, async (output) => {
    const { log, format } = chooseContent(await openLog(input), choice, { takesBothKinds: true });
    if (format === null) return decodeReceiverLog(log, output, decoding);
    return decodeBusLog(log, format, output, decoding);
  });
}

export function register(program: Command): void {
  const command = program
    .command('decode')
    .description('Print a receiver log or a bus log as one JSON object per message, or as a table')
    .argument(
      '<LOG>',
      'a log file, the directory of a recording, or - for standard input; the format is told from the content',
    )
    .option('-o, --output <FILE>', 'write here instead of to standard output')
    .addOption(
      new Option('--format <FORMAT>', 'csv is a table of one PGN or one sentence')
        .choices(['json', 'csv'])
        .default('json'),
    )
    .option('--pgn <LIST>', 'only these PGNs, separated by commas', listOf(integerBetween(0, HIGHEST_PGN)))
    .option(
      '--src, --source <LIST>',
      'only what came from these addresses',
      listOf(integerBetween(0, BROADCAST_ADDRESS)),
    )
    .option(
      '--sentence <LIST>',
      "only these of a receiver's messages, such as GGA, HEHDT, HPR or Bin1",
      sentenceNames,
    )
    .option('--strict', 'fail if anything in the log is damaged');
  addContentOptions(command)
    .addHelpText(
      'after',
      examples(
        'decode passage.nmea',
        'decode candump.log.gz -o messages.jsonl',
        'decode trip.blf --format csv --pgn 127250 --src 35 -o heading.csv',
        'decode passage.nmea --format csv --sentence GGA -o track.csv',
        `decode passage.nmea | jq 'select(.type == "HDT") | .headingTrueDeg'`,
      ),
    )
    .action(decode);
}
