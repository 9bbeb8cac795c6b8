import { COMMANDS } from '../../src/receiver/commands/catalogue.js';
import { formSyntax, formValues } from '../../src/receiver/commands/describe.js';
import type { CommandEntry, ReplyShape } from '../../src/receiver/commands/entry.js';
import { code, link, page, prose, sentence, table } from './markdown.js';

function replyText(reply: ReplyShape): string {
  switch (reply.kind) {
    case 'prompt':
      return code('$>');
    case 'line':
      return code(`${reply.prefix}...`);
    case 'lines':
      return `lines of ${code(`${reply.prefix}...`)}`;
    case 'save':
      return 'when saved';
    case 'none':
      return 'none';
  }
}

function section(entry: CommandEntry): string[] {
  const caveat = entry.documented ? '' : ' The manual only names this command.';
  return [
    `### ${entry.name}`,
    sentence(entry.description) + caveat,
    table(
      ['Form', 'Kind', 'Level', 'Values', 'Reply'],
      entry.forms.map((form) => [
        code(formSyntax(entry, form)),
        form.writesFlash ? `${form.effect}, writes flash` : form.effect,
        code(form.level),
        formValues(form).map(prose).join('<br>'),
        replyText(form.reply),
      ]),
    ),
  ];
}

export function commandsPage(): string {
  const groups = [...new Set(COMMANDS.map(({ group }) => group))].map((name) => ({
    name,
    entries: COMMANDS.filter(({ group }) => group === name),
  }));
  return page(
    'Receiver commands',
    'The commands that `gnss2n2k send` and the bridge check before they go to the receiver; `gnss2n2k send --list` searches them. ' +
      'They rest on the Hemisphere GNSS Technical Reference Manual v4.1: ' +
      'no recording confirms any of them, and none has been tried on a physical receiver.',
    'In a form, `<name>` stands for a value, `[...]` may be left out, and a final `...` repeats. ' +
      'A *query* reads, a *setting* stays in force, and an *action* happens once. A form with `SAVE` writes flash. ' +
      '**Level** is the least `--control` level at which the form may be typed from the bus or the web page; ' +
      '`standard` and `off` allow no typed command.',
    table(
      ['Group', 'Commands'],
      groups.map(({ name, entries }) => [name, entries.map((entry) => link(entry.name)).join(' · ')]),
    ),
    ...groups.flatMap(({ name, entries }) => [`## ${name}`, ...entries.flatMap(section)]),
  );
}
