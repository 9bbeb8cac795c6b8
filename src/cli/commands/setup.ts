import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { type Command, Option } from 'commander';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { LIVE_BUS_FORMS } from '../../service/bus-client.js';
import { printable } from '../../support/text.js';
import { thisComputer } from '../../tools/setup/computer.js';
import { Dialogue } from '../../tools/setup/dialogue.js';
import { HATS, parseHat } from '../../tools/setup/hats.js';
import { Service, SERVICE_CONFIG } from '../../tools/setup/service.js';
import { examples, numberBetween } from '../arguments.js';

interface Options {
  readonly yes?: boolean;
  readonly receiver?: string;
  readonly bus?: string;
  readonly receiverBaud?: string;
  readonly web?: string;
  readonly hat?: string;
  readonly wait: number;
  readonly config?: string;
}

/** Beside the directory of the built program. */
const PACKAGING = new URL('../packaging/', import.meta.url);

export function register(program: Command): void {
  program
    .command('setup')
    .summary('Find the receiver and the bus, and start the service')
    .description(
      `Finds the receiver and the bus, writes ${SERVICE_CONFIG}, starts the service, waits for a position on the bus, and prints the page's link. It needs root, keeps your other settings, and can be run again. It writes to a serial port only when you allow it or name the port.`,
    )
    .option('-y, --yes', 'ask nothing: take the options, and otherwise the usual answer')
    .option('--receiver <SRC>', '/dev/ttyUSB0[@BAUD], tcp://HOST:PORT or udp://[HOST]:PORT')
    .option('--bus <BUS>', LIVE_BUS_FORMS)
    .addOption(
      new Option('--receiver-baud <N>', "have the bridge raise the receiver's port to this rate").choices(
        BAUD_RATES.map(String),
      ),
    )
    .option('--web <[HOST:]PORT>', "the page's address; 0.0.0.0:8080 opens it to the boat's network")
    .option('--hat <NAME[@MHZ]>', `add a CAN hat to the boot file: ${[...HATS.keys()].join(', ')}`)
    .option(
      '--wait <SECONDS>',
      'how long to wait for a position; 0 for not at all',
      numberBetween(0, 3600),
      120,
    )
    .option('--config <FILE>', "write this file in place of the service's, and leave the service alone")
    .addHelpText(
      'after',
      examples(
        'setup',
        'setup --yes --receiver /dev/ttyUSB0 --bus can0 --receiver-baud 115200 --web 0.0.0.0:8080',
        'setup --yes --receiver /dev/ttyUSB0 --hat waveshare-rs485@8',
      ),
    )
    .action(setup);
}

async function setup(options: Options): Promise<void> {
  const [{ setUp }, { ServicePage }] = await Promise.all([
    import('../../tools/setup/setup.js'),
    import('../setup/page.js'),
  ]);
  const input = options.yes ? null : createInterface({ input: process.stdin, terminal: false });
  const lines = input?.[Symbol.asyncIterator]();
  const write = (text: string): void => void process.stderr.write(text);
  const dialogue = new Dialogue({
    write,
    readLine:
      lines &&
      (async (): Promise<string | null> => {
        const line = await lines.next();
        const answer = line.done ? null : line.value;
        // A terminal has shown the answer already.
        if (!process.stdin.isTTY || answer === null) write(`${printable(answer ?? '')}\n`);
        return answer;
      }),
  });
  try {
    const wishes = {
      receiver: options.receiver,
      bus: options.bus,
      receiverBaud: options.receiverBaud === undefined ? undefined : Number(options.receiverBaud),
      hat: options.hat === undefined ? undefined : parseHat(options.hat),
      waitMs: options.wait * 1000,
    };
    await setUp(wishes, {
      page: new ServicePage(options.web, dialogue),
      service: options.config === undefined ? new Service(PACKAGING) : null,
      configPath: options.config ?? SERVICE_CONFIG,
      template: await readFile(new URL('gnss2n2k.toml', PACKAGING), 'utf8'),
      computer: await thisComputer(),
      dialogue,
    });
  } finally {
    input?.close();
  }
}
