import { type Command, InvalidArgumentError, Option } from 'commander';

/** Lets a subcommand take its words in any case, and answers `--baud` with the form that is meant. */
export function allowForSlips(command: Command): void {
  for (const option of command.options) {
    const { argChoices, parseArg } = option;
    if (argChoices === undefined || parseArg === undefined) continue;
    option.argParser((text, earlier) =>
      parseArg(argChoices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text, earlier),
    );
  }
  const baud = new Option('--baud <N>').hideHelp().argParser((text) => {
    throw new InvalidArgumentError(`The baud rate follows the name of the port, as in /dev/ttyUSB0@${text}`);
  });
  if (command.options.some(({ long }) => long === '--receiver' || long === '--bus')) command.addOption(baud);
}
