// What the CSV formats share: columns are found by their headers, and cells are taken as a spreadsheet saves them.
import Papa from 'papaparse';
import type { LineParser, RecordSink, SkipCause, TextFormat } from './record.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** A title and comments may stand above the header. */
const MOST_LINES_ABOVE_HEADER = 50;
const EMPTY_ROW = /^[\s,;|"]*$|^"?sep=/i;
/** A long number that was shown, and so saved, with a few digits. */
const ROUNDED_NUMBER = /^\d([.,]\d+)?E\+\d+$/i;
/** The order of day and month is unknown, and the seconds are usually gone. */
const LOCAL_DATE = /^\d\d?[./-]\d\d?[./-]\d{2,4}\s/;
const DIGIT_GROUPS = /^\d{1,3}([,.' \xa0])\d{3}(?:\1\d{3})+(?=$|[.,]\d+$)/;

/** The cells of a row under the format's own names. A column that the log lacks is empty. */
export type Row<Column extends string> = (column: Column) => string;

export interface CsvLayout<Column extends string> {
  readonly name: string;
  /** The headers that each column may have, in lower case and with only their letters and digits. */
  readonly headers: Readonly<Record<Column, readonly string[]>>;
  readonly optional?: readonly NoInfer<Column>[];
  /** A column of text whose commas its writer may leave unquoted. */
  readonly loose?: NoInfer<Column>;
  readonly isMultiplexed?: boolean;
  createRowParser(sink: RecordSink): (row: Row<Column>) => SkipCause | null;
}

interface Header<Column extends string> {
  readonly delimiter: string;
  readonly width: number;
  readonly places: ReadonlyMap<Column, number>;
}

/** One line is one row, so that a stray quote costs no more than its line. */
function cellsOf(text: string, delimiter: string): string[] {
  if (!text.includes('"')) return text.split(delimiter);
  return Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data[0] ?? [];
}

function headerOf<Column extends string>(layout: CsvLayout<Column>, text: string): Header<Column> | null {
  const columns = Object.keys(layout.headers) as Column[];
  for (const delimiter of DELIMITERS.filter((character) => text.includes(character))) {
    const names = cellsOf(text, delimiter).map((cell) => cell.toLowerCase().replace(/[^a-z\d]/g, ''));
    const placeOf = (column: Column): number =>
      names.findIndex((name) => layout.headers[column].includes(name));
    if (columns.every((column) => placeOf(column) >= 0 || layout.optional?.includes(column))) {
      return {
        delimiter,
        width: names.length,
        places: new Map(columns.map((column) => [column, placeOf(column)])),
      };
    }
  }
  return null;
}

function rowOf<Column extends string>(text: string, header: Header<Column>, loose?: Column): Row<Column> {
  const { delimiter, width, places } = header;
  const cells = cellsOf(text, delimiter);
  while (cells.length > width && cells.at(-1) === '') cells.pop();
  const looseAt = loose === undefined ? -1 : places.get(loose)!;
  if (looseAt >= 0 && cells.length > width) {
    cells.splice(looseAt, 0, cells.splice(looseAt, cells.length - width + 1).join(delimiter));
  }
  return (column) => cells[places.get(column)!]?.trim() ?? '';
}

/** With a decimal point or comma. Digits in groups are taken only where there are too many to be decimals. */
export function numberOf(cell: string): number {
  const plain = cell.replace(DIGIT_GROUPS, (digits) => digits.replace(/\D/g, '')).replace(',', '.');
  return /^\d+(\.\d+)?(e-\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** A number without decimals, in which even one separator parts groups of digits. */
export function countOf(cell: string): number {
  const isGrouped = /^\d{1,3}([,.' ]\d{3})+$/.test(cell);
  const value = isGrouped ? Number(cell.replace(/\D/g, '')) : numberOf(cell);
  return Number.isInteger(value) ? value : NaN;
}

/** Null when it is neither. A spreadsheet writes these words in its own language. */
export function flagOf(cell: string): boolean | null {
  if (/^(1([.,]0+)?|true|yes|wahr|vrai|waar|vero|verdadero|sant?|sann)$/i.test(cell)) return true;
  return /^(0([.,]0+)?|false|no|falsch|faux|onwaar|falso|falskt?|usann)$/i.test(cell) ? false : null;
}

function createParser<Column extends string>(layout: CsvLayout<Column>, sink: RecordSink): LineParser {
  const parseRow = layout.createRowParser(sink);
  const columns = Object.keys(layout.headers) as Column[];
  let header: Header<Column> | null = null;
  return (line) => {
    const text = line.text();
    if (EMPTY_ROW.test(text) || text.startsWith('"# ')) return null;
    const row: Row<Column> | null = header && rowOf(text, header, layout.loose);
    const cause = row === null ? 'text above the header' : parseRow(row);
    if (cause !== 'unreadable line' && cause !== 'text above the header') return cause;
    // Logs that were joined have a header in the middle.
    const found = headerOf(layout, text);
    header = found ?? header;
    if (found !== null) return null;
    const isRewritten = (cell: string): boolean => ROUNDED_NUMBER.test(cell) || LOCAL_DATE.test(cell);
    return row !== null && columns.map(row).some(isRewritten) ? 'value rewritten by a spreadsheet' : cause;
  };
}

export function csvFormat<Column extends string>(layout: CsvLayout<Column>): TextFormat {
  return {
    kind: 'text',
    name: layout.name,
    statesLength: true,
    isMultiplexed: layout.isMultiplexed ?? false,
    // These are rows, whose first cell is empty or holds a spreadsheet's error such as #VALUE!.
    directive: /^;|^#([A-Z][A-Z/0]+[!?]?|#+)[,;\t|]/,
    recognises: (lines) =>
      lines
        .slice(0, MOST_LINES_ABOVE_HEADER)
        .some((text) => /^[^$!]/.test(text) && headerOf(layout, text) !== null),
    createParser: (sink) => createParser(layout, sink),
  };
}
