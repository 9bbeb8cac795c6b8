import { printable } from '../../support/text.js';

/** HTML or XML that is known to be safe. Only `markup` makes it, so text from a log cannot pass for it. */
class Markup {
  constructor(readonly source: string) {}
}
export type { Markup };

type Part = Markup | string | number | false | readonly Part[];

/** What would be read as markup, and what XML forbids beyond the control characters. */
const SPECIAL = /[&<>"']|[\p{Cs}\p{Noncharacter_Code_Point}]/gu;

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (part === false) return '';
  if (typeof part === 'object') return part.map(sourceOf).join('');
  return printable(String(part)).replace(SPECIAL, (character) =>
    character < '\x80' ? `&#${character.charCodeAt(0)};` : '\ufffd',
  );
}

/** A template whose values stay text, unless they are markup themselves. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(
    literals.reduce((source, literal, index) => source + sourceOf(parts[index - 1]!) + literal),
  );
}
