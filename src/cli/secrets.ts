import { printable } from '../support/text.js';

const CASTER_ARGUMENT = /ntrips?:|^--?cor.*=/i;

/** An error may quote a caster's address that was given to a wrong or mistyped option, password and all. */
export function withoutPasswords(message: string, args: readonly string[]): string {
  return args
    .filter((arg) => CASTER_ARGUMENT.test(arg))
    .map((arg) => arg.replace(/^-[\w-]+=/, ''))
    .flatMap((value) => (value === '' ? [] : [value, printable(value)]))
    .reduce((text, value) => text.replaceAll(value, "(a caster's address)"), message);
}
