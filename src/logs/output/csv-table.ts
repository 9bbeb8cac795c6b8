import Papa from 'papaparse';
import { printable } from '../../support/text.js';
import type { LogOutput } from './log-output.js';

/** The header waits for so many rows, which show the columns. */
const SAMPLED_ROWS = 1000;
/** Holds, as JSON, the values that have no column because they first came later. */
const OTHER_COLUMN = 'other';
/** A spreadsheet that parts cells at semicolons would find a formula after one, too. */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@])/g;

type Cell = string | number | boolean | null;
type Row = ReadonlyMap<string, Cell>;

function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Puts values in cells, and the items of lists in `lists`, if that is given. */
function flatten(record: object, prefix: string, row: Map<string, Cell>, lists?: Row[]): Row {
  for (const [key, value] of Object.entries(record) as [string, unknown][]) {
    const name = prefix + key;
    if (isRecord(value)) {
      flatten(value, `${name}.`, row, lists);
    } else if (!Array.isArray(value)) {
      row.set(name, (value ?? null) as Cell);
    } else if (lists !== undefined && value.length > 0 && value.every(isRecord)) {
      lists.push(...value.map((item) => flatten(item, `${name}.`, new Map())));
    } else if (value.length > 0) {
      row.set(name, JSON.stringify(value));
    }
  }
  return row;
}

function safeCell(cell: Cell): Cell {
  return typeof cell === 'string' ? printable(cell).replace(FORMULA_START, "$1'") : cell;
}

/** Writes records as a table in which no text is a formula. Each item of a list, such as a satellite, is a row. */
export class CsvTable {
  private columns: Set<string> | null = null;
  private held: Row[] = [];

  constructor(private readonly output: LogOutput) {}

  add(record: object): void {
    const items: Row[] = [];
    const shared = flatten(record, '', new Map(), items);
    this.held.push(...(items.length === 0 ? [shared] : items.map((item) => new Map([...shared, ...item]))));
    if (this.columns !== null || this.held.length >= SAMPLED_ROWS) this.flush();
  }

  /** Call at the end, for the rows of a short table. */
  flush(): void {
    if (this.held.length === 0) return;
    if (this.columns === null) {
      this.columns = new Set(this.held.flatMap((row) => [...row.keys()]));
      this.writeRow([...this.columns, OTHER_COLUMN]);
    }
    const { columns, held } = this;
    this.held = [];
    for (const row of held) {
      const others = [...row].filter(([name]) => !columns.has(name));
      const other = others.length === 0 ? null : JSON.stringify(Object.fromEntries(others));
      this.writeRow([...[...columns].map((name) => row.get(name) ?? null), other]);
    }
  }

  private writeRow(cells: Cell[]): void {
    this.output.writeText(`${Papa.unparse([cells.map(safeCell)])}\r\n`);
  }
}
