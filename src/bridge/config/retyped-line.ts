const SETTING = /^\s*([\w.-]+)\s*(?:[=:]\s*|\s+)([^\s=#].*?)(\s+#.*)?\s*$/s;
const QUOTES = /^["'`´‘’‚“”„«»]+|["'`´‘’‚“”„«»]+$/g;

const quoted = (text: string): string => (/[\\"]/.test(text) ? `'${text}'` : `"${text}"`);
const unquoted = (text: string): string => text.trim().replace(/;$/, '').replace(QUOTES, '');

function values(typed: string): string[] {
  const list = /^\[(.*)\]$/.exec(typed)?.[1];
  const entries = list?.split(/,\s+|(?<=["'’”]),/).map((entry) => quoted(unquoted(entry)));
  if (entries !== undefined) return [`[${entries.join(', ')}]`];
  const text = unquoted(typed);
  if (/^(true|yes|on)$/i.test(text)) return ['true', quoted(text)];
  if (/^(false|no|off)$/i.test(text)) return ['false', quoted(text)];
  const number = text
    .replace(/^[−–]/, '-')
    .replace(',', '.')
    .replace(/^([+-]?)\./, '$10.')
    .replace(/^([+-]?)0+(?=\d)/, '$1');
  // A comma before three digits may as well set off thousands.
  const isNumber = /^[+-]?\d+(\.\d+)?$/.test(number) && !/[1-9]\d*,\d{3}$/.test(text);
  return [...(isNumber ? [number] : []), ...(/^\d{4}-\d\d-\d\d$/.test(text) ? [text] : []), quoted(text)];
}

/** The cause of a line that cannot be read, where no retyping would mend it. */
export function causeOf(line: string): string | null {
  if (/^\s*```/.test(line))
    return 'this marks a block of code in a document. Delete this line, and its twin below.';
  return /^[^=#]+=\s*(#.*)?$/.test(line) ? 'the value is missing. Give one, or delete the line.' : null;
}

/** What somebody who does not know TOML may have meant by a line, likeliest first. */
export function retypings(line: string): string[] {
  const [, key, value] = SETTING.exec(line) ?? [];
  return value === undefined ? [] : values(value).map((retyped) => `${key} = ${retyped}`);
}
