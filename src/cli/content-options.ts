import { type Command, Option } from 'commander';

/** The options that make a `ContentChoice`, for every subcommand that reads a log. */
export function addContentOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--read <KIND>',
        "of a log that holds both, read the bus's messages or the receiver's sentences",
      ).choices(['bus', 'receiver']),
    )
    .option('--interface <NAME>', 'of a log of several interfaces or channels, read only this one');
}
