import { distance } from 'fastest-levenshtein';
import { CONFIG_FILE } from './schema.js';

interface TableSchema {
  readonly entries?: Record<string, { readonly wrapped: TableSchema } | undefined>;
}

/** More wrong letters than this make another word. */
const MOST_TYPOS = 2;

export function keysAt(table: readonly string[]): string[] {
  const schema = table.reduce<TableSchema | undefined>(
    (outer, key) => outer?.entries?.[key]?.wrapped,
    CONFIG_FILE as unknown as TableSchema,
  );
  return Object.keys(schema?.entries ?? {});
}

function placeOf(table: readonly string[]): string {
  if (table.length === 0)
    return 'above the first table: to the top of the file, before any line in [brackets]';
  return table[0] === 'pgn' ? "under its PGN's table, such as [pgn.129025]" : `under [${table.join('.')}]`;
}

/** How to mend a key that is unknown in its table; null when nothing suggests itself. */
export function keyAdvice(table: readonly string[], key: string, value: unknown): string | null {
  const plain = key.toLowerCase().replaceAll('-', '_');
  if (/^baud(_?rate)?$/.test(plain)) {
    const baud = typeof value === 'number' ? value : 19200;
    return `The baud rate follows the port's name: receiver = "/dev/ttyUSB0@${baud}"`;
  }
  const spelling = keysAt(table).find((known) => known.toLowerCase() === plain);
  if (spelling !== undefined) return `Spell it ${spelling}.`;
  const tables = [[], ...keysAt([]).map((name) => [name]), ['pgn', '129025']];
  const home = tables.find((other) => keysAt(other).includes(plain));
  if (home !== undefined) return `Move it ${placeOf(home)}.`;
  // A PGN or a sentence with one wrong character is another one, not a slip.
  const near = keysAt(table).find(
    (known) =>
      /^[a-z_]{4,}$/.test(known) && (distance(known, plain) <= MOST_TYPOS || known.startsWith(`${plain}_`)),
  );
  return near === undefined ? null : `Did you mean ${near}?`;
}
