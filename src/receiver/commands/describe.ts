import type { Argument } from './argument.js';
import type { CommandEntry, CommandForm } from './entry.js';

/** How a form is typed: `$JBAUD,<rate>[,OTHER][,SAVE]`. */
export function formSyntax(entry: CommandEntry, form: CommandForm): string {
  const fields = form.args.map(({ name, allowed, optional, repeats }) => {
    const field = `,${name === null ? allowed : `<${name}>`}${repeats ? '...' : ''}`;
    return optional ? `[${field}]` : field;
  });
  return `$${entry.name}${fields.join('')}`;
}

export function argumentValues({ name, allowed }: Argument): string {
  return name === null ? allowed : `${name}: ${allowed}`;
}

/** What may stand for each `<name>` in a form's syntax. */
export function formValues(form: CommandForm): string[] {
  return [...new Set(form.args.filter(({ name }) => name !== null).map(argumentValues))];
}
