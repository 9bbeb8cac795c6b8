import { type Command, InvalidArgumentError } from 'commander';
import { closest } from 'fastest-levenshtein';
import { UsageError } from '../../support/errors.js';
import { HIGHEST_PGN } from '../../formats/common/record.js';
import { checkLog } from '../../tools/check/check-log.js';
import { RULE_NAMES, type RuleName } from '../../tools/check/finding.js';
import { comparedFieldNames, type Tolerances } from '../../tools/check/golden/differences.js';
import { reportText } from '../../tools/check/report-text.js';
import { BROADCAST_ADDRESS } from '../../n2k/frame.js';
import { examples, integerBetween, listOf, numberBetween } from '../arguments.js';

interface Options {
  readonly source?: number[];
  readonly ignore?: RuleName[];
  readonly strict?: boolean;
  readonly expect?: string;
  readonly pgn?: number[];
  readonly tolerance?: [string, number][];
  readonly json?: boolean;
}

function parseRule(text: string): RuleName {
  const rule = RULE_NAMES.find((name) => name === text);
  if (rule === undefined) throw new InvalidArgumentError(`The rules are ${RULE_NAMES.join(', ')}.`);
  return rule;
}

function parseTolerance(text: string): [string, number] {
  const [name = '', value] = text.split('=');
  if (value === undefined) throw new InvalidArgumentError('Write FIELD=VALUE, such as headingRad=0.01.');
  const names = comparedFieldNames();
  if (!names.includes(name)) {
    throw new InvalidArgumentError(
      `No field is called ${name}; did you mean ${names.find((known) => known.startsWith(name)) ?? closest(name, names)}?`,
    );
  }
  return [name, value === 'any' ? Infinity : numberBetween(0, Infinity)(value)];
}

async function check(path: string, options: Options): Promise<void> {
  const { source: sources, ignore, strict, expect, pgn: pgns, tolerance, json } = options;
  if (expect === undefined && (pgns || tolerance))
    throw new UsageError('--pgn and --tolerance need --expect GOLDEN.');
  if (expect === '-' && path === '-') throw new UsageError('Only one of the two logs can be standard input.');
  const tolerances: Tolerances = Object.fromEntries(tolerance ?? []);
  const report = await checkLog(path, { sources, ignore, strict, expect, pgns, tolerances, progress: true });
  if (!report.passed) process.exitCode = 1;
  process.stdout.write(json ? `${JSON.stringify(report, null, 2)}\n` : reportText(report));
}

export function register(program: Command): void {
  program
    .command('check')
    .description('Look for faults of any GNSS or heading source in a bus log; exit status 1 on an error')
    .argument('<LOG>', 'a bus log in any known format, a recording, or - for standard input')
    .option('--source <ADDRESSES>', 'judge only these sources', listOf(integerBetween(0, BROADCAST_ADDRESS)))
    .option('--ignore <RULES>', `leave rules out: ${RULE_NAMES.join(', ')}`, listOf(parseRule))
    .option('--strict', 'fail on warnings too')
    .option('--expect <GOLDEN>', 'also compare the values with those of this log')
    .option('--pgn <NUMBERS>', 'compare only these PGNs', listOf(integerBetween(0, HIGHEST_PGN)))
    .option(
      '--tolerance <FIELD=VALUE>',
      'the difference allowed in a field, or "any"',
      listOf(parseTolerance),
    )
    .option('--json', 'print the report as JSON')
    .addHelpText(
      'after',
      examples(
        'check voyage.log',
        'check voyage.log --source 35 --strict --json',
        'check today.log --expect golden.log --tolerance headingRad=0.002,sogMps=0.05',
      ),
    )
    .action(check);
}
