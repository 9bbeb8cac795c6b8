import { readdir } from 'node:fs/promises';
import { Command } from 'commander';
import { VERSION } from '../../src/support/version.js';

const COMMANDS = new URL('../../src/cli/commands/', import.meta.url);

const roff = (text: string): string =>
  text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/gm, '\\&$&');
const entry = (term: string, text: string): string => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;

function examplesOf(command: Command): string[] {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.split('\nExamples:\n')[1]?.match(/gnss2n2k .*/g) ?? [];
}

function section(command: Command): string[] {
  const help = command.createHelp();
  return [
    `.SS ${roff(help.commandUsage(command))}`,
    roff(command.description()),
    ...help.visibleArguments(command).map((each) => entry(each.name(), help.argumentDescription(each))),
    ...command.options
      .filter(({ hidden }) => !hidden)
      .map((option) => entry(option.flags, help.optionDescription(option))),
    '.PP\nExamples:',
    ...examplesOf(command).map((call) => `.IP\n${roff(call)}`),
  ];
}

/** gnss2n2k(1), made from the subcommands' own help. */
export async function manualPage(): Promise<string> {
  const program = new Command('gnss2n2k');
  for (const file of (await readdir(COMMANDS)).sort()) {
    const subcommand = (await import(new URL(file, COMMANDS).href)) as { register(program: Command): void };
    subcommand.register(program);
  }
  return [
    `.TH GNSS2N2K 1 "" "gnss2n2k ${VERSION}"`,
    '.ad l\n.nh',
    '.SH NAME\ngnss2n2k \\- make a Hemisphere GNSS receiver an NMEA 2000 device',
    '.SH SYNOPSIS\n\\fBgnss2n2k\\fR \\fIcommand\\fR [\\fIoptions\\fR]',
    '.SH DESCRIPTION',
    'Puts the position, time, heading and attitude of a Hemisphere GNSS receiver or satellite compass on an NMEA 2000 bus.',
    'It is not NMEA-certified. On a new installation, begin with \\fBsudo gnss2n2k setup\\fR.',
    '.SH COMMANDS',
    ...program.commands.flatMap(section),
    '.SH EXIT STATUS\n0 when done, 1 after a failure, and 2 after a wrong call or configuration.',
    '.SH FILES',
    entry('/etc/gnss2n2k.toml', "The service's configuration."),
    entry('/var/lib/gnss2n2k', "The service's saved state."),
    entry('/usr/share/doc/gnss2n2k/docs', 'The whole manual. Begin with installing.md.'),
    '',
  ].join('\n');
}
