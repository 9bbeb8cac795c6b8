import { UserError } from '../../support/errors.js';
import { searchCommands } from '../../receiver/commands/catalogue.js';
import { formSyntax, formValues } from '../../receiver/commands/describe.js';
import { formatTable } from '../../support/text.js';

/** A search that finds more than this gets one line for each. */
const MOST_IN_FULL = 20;

export function listCommands(words: string): void {
  const entries = searchCommands(words);
  if (entries.length === 0)
    throw new UserError(`No command matches "${words}". --list alone shows them all.`);
  const lines =
    entries.length > MOST_IN_FULL
      ? formatTable(entries.map(({ name, description }) => [`$${name}`, description]))
      : entries.flatMap((entry) => [
          `$${entry.name}: ${entry.description}`,
          ...entry.forms.flatMap((form) => [
            `  ${formSyntax(entry, form)}  (${form.effect}; from the bus at --control ${form.level})`,
            ...formValues(form).map((values) => `    ${values}`),
          ]),
        ]);
  console.log(lines.join('\n'));
}
