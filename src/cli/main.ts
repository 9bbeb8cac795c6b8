#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { errorCode, errorText, UsageError, UserError } from '../errors.js';
import { printable } from '../text.js';

interface Subcommand {
  register(program: Command): void;
}

const NAMES = [
  'run',
  'demo',
  'convert',
  'decode',
  'replay',
  'check',
  'monitor',
  'send',
  'simulate',
  'doctor',
];

async function main(): Promise<void> {
  const program = new Command('gnss2n2k')
    .description('Makes a Hemisphere GNSS receiver or satellite compass an NMEA 2000 device.')
    .showHelpAfterError('(add --help for usage and examples)')
    .exitOverride();
  // Loading only the subcommand that was asked for keeps start-up short.
  const asked = NAMES.filter((name) => name === process.argv[2]);
  const loaded = await Promise.allSettled(
    (asked.length > 0 ? asked : NAMES).map(
      async (name): Promise<Subcommand> => (await import(`./commands/${name}.ts`)) as Subcommand,
    ),
  );
  for (const result of loaded) {
    if (result.status === 'fulfilled') result.value.register(program);
    else if (asked.length > 0) throw result.reason;
  }
  await program.parseAsync();
}

process.stdout.on('error', (error) => {
  // A reader such as `head` has had enough.
  if (errorCode(error) === 'EPIPE') process.exit(0);
  console.error(`gnss2n2k: Cannot write to standard output: ${errorText(error)}.`);
  process.exit(1);
});

try {
  await main();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof UserError) {
    console.error(`gnss2n2k: ${error.message.split('\n').map(printable).join('\n')}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  } else {
    throw error;
  }
}
