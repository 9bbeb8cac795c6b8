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

const SUBCOMMANDS = new Map<string, () => Promise<Subcommand>>([
  ['setup', () => import('./commands/setup.js')],
  ['run', () => import('./commands/run.js')],
  ['demo', () => import('./commands/demo.js')],
  ['convert', () => import('./commands/convert.js')],
  ['decode', () => import('./commands/decode.js')],
  ['replay', () => import('./commands/replay.js')],
  ['check', () => import('./commands/check.js')],
  ['monitor', () => import('./commands/monitor.js')],
  ['send', () => import('./commands/send.js')],
  ['simulate', () => import('./commands/simulate.js')],
  ['doctor', () => import('./commands/doctor.js')],
]);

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
  // Loading only the subcommand that was asked for keeps start-up short.
  const asked = SUBCOMMANDS.get(process.argv[2] ?? '');
  for (const load of asked === undefined ? SUBCOMMANDS.values() : [asked]) (await load()).register(program);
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
