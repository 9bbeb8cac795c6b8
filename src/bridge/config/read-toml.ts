import { parse, TomlError } from 'smol-toml';
import * as v from 'valibot';
import { UsageError } from '../../support/errors.js';
import { keyAdvice, keysAt } from './key-advice.js';
import { causeOf, retypings } from './retyped-line.js';
import { CONFIG_FILE, type ConfigFile } from './schema.js';

/** Each costs a reading of the file, and a file with more is hardly a configuration. */
const MOST_FAULTS = 20;
const LONGEST_RETYPED_LINE = 500;
/** Messages end up in logs, so a value is not quoted when it, or its key, looks like this. */
const MAY_HOLD_PASSWORD = /ntrip|passw|corrections|^from\b|:.*@\D/is;

type Issue = v.BaseIssue<unknown>;

const pathOf = (issue: Issue): string[] => issue.path?.map(({ key }) => String(key)) ?? [];
const isOfValue = (issue: Issue): boolean => issue.type !== 'strict_object';

function tryToml(text: string): object | TomlError {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof TomlError) return error;
    throw error;
  }
}

/** The lines of a file, which can be asked how one of them should have been typed. */
class Lines {
  private readonly lines: string[];

  constructor(text: string) {
    this.lines = text.split(/\r\n?|\n/);
  }

  get text(): string {
    return this.lines.join('\n');
  }

  /** The index of the line that sets a key, or -1. */
  find(path: readonly string[]): number {
    const setsKey = (line: string): boolean => line.split('=')[0]?.trim() === path.at(-1);
    const table = path.length > 1 ? `[${path.slice(0, -1).join('.')}]` : '';
    return this.lines.findIndex((line, index) => setsKey(line) && this.tableAt(index) === table);
  }

  /** Puts the line right, if a likely reading of it gives its key an allowed value, and returns that reading for display. */
  retype(index: number): string | null {
    const line = this.lines[index];
    if (line === undefined || line.length > LONGEST_RETYPED_LINE) return null;
    const retyped = retypings(line).find((candidate) => {
      const content = tryToml(`${this.tableAt(index)}\n${candidate}`);
      return !(content instanceof TomlError) && !v.safeParse(CONFIG_FILE, content).issues?.some(isOfValue);
    });
    if (retyped === undefined || retyped === line.trim()) return null;
    this.lines[index] = retyped;
    return MAY_HOLD_PASSWORD.test(retyped) ? retyped.replace(/= (["']?).*/s, '= $1...$1') : retyped;
  }

  cause(index: number): string | null {
    return causeOf(this.lines[index]?.slice(0, LONGEST_RETYPED_LINE) ?? '');
  }

  private tableAt(index: number): string {
    const header = this.lines.findLast((line, at) => at < index && /^\s*\[/.test(line));
    return header?.replace(/#.*|\s/g, '') ?? '';
  }
}

function describeIssue(issue: Issue, lines: Lines): string {
  const path = pathOf(issue);
  const key = path.join('.');
  if (isOfValue(issue)) {
    const retyped = lines.retype(lines.find(path));
    const cure = retyped === null ? '' : `. Type the line as: ${retyped}`;
    const instead = MAY_HOLD_PASSWORD.test(key + issue.received) ? '' : `, not ${issue.received}`;
    return `${key} must be ${issue.message}${instead}${cure}`;
  }
  if (issue.expected !== 'never')
    return `${key} must be a table, [${key}], with any of ${keysAt(path).join(', ')}`;
  const table = path.slice(0, -1);
  const advice = keyAdvice(table, path.at(-1) ?? '', issue.path?.at(-1)?.value);
  return `${key} is unknown; allowed here: ${keysAt(table).join(', ')}${advice === null ? '' : `.\n  ${advice}`}`;
}

/** The schema stops at the first unknown key of a table, so each is taken out to show the next. */
function allIssues(content: object): Issue[] {
  const unknownKeys: Issue[] = [];
  for (;;) {
    const issues: Issue[] = v.safeParse(CONFIG_FILE, content).issues ?? [];
    const unknown = issues.find(({ expected }) => expected === 'never');
    const entry = unknown?.path?.at(-1);
    if (!unknown || !entry || unknownKeys.length === MOST_FAULTS) return [...unknownKeys, ...issues];
    unknownKeys.push(unknown);
    Reflect.deleteProperty(entry.input as object, String(entry.key));
  }
}

/** Checks TOML text against the schema. The error lists every fault, each with its place and its cure. */
export function readToml(text: string, fileName: string): ConfigFile {
  const lines = new Lines(text);
  const faults: string[] = [];
  let content = tryToml(lines.text);
  while (content instanceof TomlError) {
    const { line, column, message } = content;
    const retyped = faults.length < MOST_FAULTS ? lines.retype(line - 1) : null;
    const place = `${fileName}, line ${line}, column ${column}`;
    if (retyped === null)
      throw refusal([...faults, `${place}: ${lines.cause(line - 1) ?? message.split('\n')[0]}`]);
    faults.push(`${place}: this cannot be read. Type the line as: ${retyped}`);
    content = tryToml(lines.text);
  }
  const result = v.safeParse(CONFIG_FILE, content);
  if (result.success && faults.length === 0) return result.output;
  const issues = allIssues(content);
  throw refusal([...faults, ...issues.map((issue) => `${fileName}: ${describeIssue(issue, lines)}`)]);
}

function refusal(faults: readonly string[]): UsageError {
  return new UsageError(faults.join('\n'));
}
