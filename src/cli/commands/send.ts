import { type Command, Option } from 'commander';
import { UsageError, UserError } from '../../support/errors.js';
import { parseBusSpec, parseReceiverSpec } from '../../links/spec.js';
import { HIGHEST_ADDRESS } from '../../n2k/frame.js';
import { checkedCommand } from '../../receiver/commands/parse.js';
import { printable } from '../../support/text.js';
import { isLiveBus, LIVE_BUS_FORMS } from '../../service/bus-client.js';
import { examples, integerBetween } from '../arguments.js';
import type { Answer } from '../../tools/send/conversation.js';
import { listCommands } from '../../tools/send/list.js';
import { sendOverBus } from '../../tools/send/over-bus.js';
import { sendToReceiver } from '../../tools/send/to-receiver.js';

interface Flags {
  readonly receiver?: string;
  readonly bus?: string;
  readonly to?: number;
  readonly raw?: true;
  readonly list?: true;
}

const QUOTING_HINT = "A shell swallows $ and the word after it: write '$JI' in single quotes, or just JI.";

export function register(program: Command): void {
  program
    .command('send')
    .summary('Send one command to a receiver, directly or through a bridge')
    .description('Checks a receiver command, sends it, and prints the whole reply. The $ may be left out.')
    .argument('[COMMAND...]', 'the command, or with --list the words to search for')
    .option('--receiver <SRC>', 'a serial port, PATH[@BAUD], or tcp://HOST:PORT')
    .addOption(
      new Option('--bus <BUS>', `a bus with a running bridge: ${LIVE_BUS_FORMS}`).conflicts('receiver'),
    )
    .addOption(
      new Option('--to <ADDRESS>', 'the address of the bridge, where the bus has several')
        .argParser(integerBetween(0, HIGHEST_ADDRESS))
        .conflicts('receiver'),
    )
    .addOption(new Option('--raw', 'send the text unchecked; with --receiver only').conflicts('bus'))
    .option('--list', 'show the commands that match the words, or all of them')
    .addHelpText(
      'after',
      examples(
        'send --receiver /dev/ttyUSB0 JI',
        "send --bus can0 '$JATT,HBIAS,1.5'",
        'send --list heading bias',
        "send --receiver /dev/ttyUSB0@19200 --raw '$JHELP'",
      ),
    )
    .action((words: string[], flags: Flags) =>
      flags.list ? listCommands(words.join(' ')) : send(words, flags),
    );
}

async function send([text = '', ...more]: string[], flags: Flags): Promise<void> {
  if (text === '' || text.startsWith(',')) throw new UsageError(`The command has no name. ${QUOTING_HINT}`);
  if (more.length > 0) throw new UsageError('Give one command, with commas between its values: JMASK,10');
  const { lines, failure } = await deliver(text, flags);
  for (const line of lines) console.log(printable(line));
  if (failure !== null) throw new UserError(failure);
}

async function deliver(text: string, { receiver, bus, to, raw }: Flags): Promise<Answer> {
  if (raw && /\p{Cc}/u.test(text)) throw new UsageError('Raw text is one line, with no control characters.');
  const command = raw ? null : checkedCommand(text);
  if (bus !== undefined && command !== null) {
    const spec = parseBusSpec(bus);
    if (!isLiveBus(spec)) throw new UsageError(`No bridge can answer on "${bus}". Give ${LIVE_BUS_FORMS}.`);
    return sendOverBus(spec, to ?? null, command.text);
  }
  if (receiver === undefined) throw new UsageError('Say where to send it, with --receiver or --bus.');
  const spec = parseReceiverSpec(receiver);
  if (spec.kind !== 'serial' && spec.kind !== 'tcp')
    throw new UsageError(`No receiver can answer on "${receiver}". Give a serial port or tcp://HOST:PORT.`);
  return sendToReceiver(spec, command ?? text);
}
