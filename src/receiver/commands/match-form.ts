import type { Argument } from './argument.js';
import type { CommandForm } from './entry.js';

export interface Value {
  readonly argument: Argument;
  readonly text: string;
}

export interface Mismatch {
  /** The index of the first field that fits nothing; the number of fields when one is missing. */
  readonly at: number;
  /** What would have fitted there. */
  readonly expected: readonly Argument[];
}

/** The canonical value of each field, or where the fields part from the form. */
export function matchForm(form: CommandForm, fields: readonly string[]): Value[] | Mismatch {
  const values: Value[] = [];
  let expected: Argument[] = [];
  let at = 0;
  for (const argument of form.args) {
    const startAt = at;
    do {
      const field = (argument.takesRest ? fields.slice(at).join(',') : fields[at])?.trim();
      const text = field === undefined ? null : argument.canonical(field);
      if (text === null) {
        expected.push(argument);
        break;
      }
      values.push({ argument, text });
      expected = [];
      at = argument.takesRest ? fields.length : at + 1;
    } while (argument.repeats);
    if (at === startAt && !argument.optional) return { at, expected };
  }
  if (at < fields.length) return { at, expected };
  while (values.at(-1)?.text === '') values.pop();
  return values;
}
