import { Command, CommanderError } from 'commander';
import { errorCode, errorText, UsageError, UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { VERSION } from '../support/version.js';
import { examples } from './arguments.js';
import { withoutPasswords } from './secrets.js';
import { allowForSlips } from './slips.js';

interface Subcommand {
  register(program: Command): void;
}

/** Those whose start must be short, and so are loaded alone. */
const LOADED_ALONE = new Map<string, () => Promise<Subcommand>>([
  ['run', () => import('./commands/run.js')],
  ['convert', () => import('./commands/convert.js')],
  ['decode', () => import('./commands/decode.js')],
]);

const loadOthers = (): Promise<Subcommand> => import('./other-commands.js');

async function main(): Promise<void> {
  const program = new Command('gnss2n2k')
    .description('Makes a Hemisphere GNSS receiver or satellite compass an NMEA 2000 device.')
    .version(VERSION)
    .addHelpText(
      'after',
      examples(
        'demo',
        'setup',
        'doctor',
        'run --receiver /dev/ttyUSB0@19200 --bus can0',
        'convert voyage.nmea -o voyage.log',
        'run --help',
      ),
    )
    .showHelpAfterError('(add --help for usage and examples)')
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text, process.argv)) })
    .exitOverride();
  const asked = LOADED_ALONE.get(process.argv[2] ?? '');
  const loaders = asked === undefined ? [...LOADED_ALONE.values(), loadOthers] : [asked];
  for (const load of loaders) (await load()).register(program);
  program.commands.forEach(allowForSlips);
  await program.parseAsync();
}

process.stdout.on('error', (error) => {
  // A reader such as `head` has had enough.
  if (errorCode(error) === 'EPIPE') process.exit(0);
  console.error(`gnss2n2k: Cannot write to standard output: ${errorText(error)}.`);
  process.exit(1);
});

main().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof UserError) {
    console.error(
      `gnss2n2k: ${withoutPasswords(error.message, process.argv).split('\n').map(printable).join('\n')}`,
    );
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
});
