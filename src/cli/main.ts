import { Command, CommanderError } from 'commander';
import { errorCode, errorText, UsageError, UserError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { VERSION } from '../support/version.js';
import { examples } from './arguments.js';
import { withoutPasswords } from './secrets.js';
import { allowForSlips } from './slips.js';

export type Register = (program: Command) => void;

function createProgram(subcommands: readonly Register[]): Command {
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
  for (const register of subcommands) register(program);
  program.commands.forEach(allowForSlips);
  return program;
}

function onOutputError(error: Error): void {
  // A reader such as `head` has had enough.
  if (errorCode(error) === 'EPIPE') process.exit(0);
  console.error(`gnss2n2k: Cannot write to standard output: ${errorText(error)}.`);
  process.exit(1);
}

function onFailure(error: unknown): void {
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
}

/** Runs the command line, and sets the exit status. */
export async function main(subcommands: readonly Register[]): Promise<void> {
  process.stdout.on('error', onOutputError);
  await createProgram(subcommands).parseAsync().catch(onFailure);
}
