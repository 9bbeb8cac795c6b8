import type { Command } from 'commander';
import { chooseContent } from '../../logs/bus/choose-content.js';
import type { ContentChoice } from '../../logs/bus/reader.js';
import { openLog } from '../../logs/input/open-log.js';
import { mayShowProgress } from '../../logs/input/progress.js';
import { withOutput } from '../../logs/output/log-output.js';
import { decodeReceiverLog } from '../../logs/receiver/decode-log.js';
import { examples } from '../arguments.js';
import { addContentOptions } from '../content-options.js';

interface Options extends ContentChoice {
  readonly output?: string;
  readonly strict?: boolean;
}

async function decode(
  input: string,
  { output: path = '-', strict = false, ...choice }: Options,
): Promise<void> {
  const options = { strict, progress: mayShowProgress(path) };
  await withOutput({ path, input }, async (output) => {
    const { log, format } = chooseContent(await openLog(input), choice);
    if (format === null) return decodeReceiverLog(log, output, options);
    const { decodeBusLog } = await import('../../logs/bus/decode-log.js');
    return decodeBusLog(log, format, output, options);
  });
}

export function register(program: Command): void {
  addContentOptions(program.command('decode'))
    .description('Print a receiver log or a bus log as one JSON object per message')
    .argument(
      '<LOG>',
      'a log file, the directory of a recording, or - for standard input; the format is told from the content',
    )
    .option('-o, --output <FILE>', 'write here instead of to standard output')
    .option('--strict', 'fail if anything in the log is damaged')
    .addHelpText(
      'after',
      examples(
        'decode passage.nmea',
        'decode candump.log.gz -o messages.jsonl',
        `decode passage.nmea | jq 'select(.type == "HDT") | .headingTrueDeg'`,
      ),
    )
    .action(decode);
}
