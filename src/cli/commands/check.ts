import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { closest } from 'fastest-levenshtein';
import { UsageError } from '../../support/errors.js';
import { HIGHEST_PGN } from '../../formats/common/record.js';
import { DEFAULT_ANTENNA_DISTANCE_M } from '../../health/sources/comparison.js';
import type { ContentChoice } from '../../logs/bus/reader.js';
import { filesOfLog } from '../../logs/input/byte-source.js';
import { withOutput } from '../../logs/output/log-output.js';
import { refuseToOverwrite } from '../../logs/output/overwrite-guard.js';
import { loadConfig } from '../../service/config-file.js';
import { printable } from '../../support/text.js';
import { checkLog, type CheckLogOptions } from '../../tools/check/check-log.js';
import { RULE_NAMES, type RuleName } from '../../tools/check/finding.js';
import { comparedFieldNames } from '../../tools/check/golden/differences.js';
import { LogHistory } from '../../tools/check/page/history.js';
import { reportPage } from '../../tools/check/page/report-page.js';
import { reportJunit } from '../../tools/check/report-junit.js';
import { reportText } from '../../tools/check/report-text.js';
import { BROADCAST_ADDRESS } from '../../n2k/frame.js';
import { examples, integerBetween, listOf, numberBetween } from '../arguments.js';
import { addContentOptions } from '../content-options.js';

interface Options extends ContentChoice {
  readonly source?: number[];
  readonly ignore?: RuleName[];
  readonly strict?: boolean;
  readonly expect?: string;
  readonly pgn?: number[];
  readonly tolerance?: [string, number][];
  readonly antennaDistance: number;
  readonly config?: string;
  readonly json?: boolean;
  readonly html?: string;
  readonly junit?: string;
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

function refuseWrongCall(path: string, { expect, pgn, tolerance, json, html, junit }: Options): void {
  if (expect === undefined && (pgn || tolerance))
    throw new UsageError('--pgn and --tolerance need --expect GOLDEN.');
  if (expect === '-' && path === '-') throw new UsageError('Only one of the two logs can be standard input.');
  const outputs = [html, junit, json ? '-' : undefined].filter((output) => output !== undefined);
  if (new Set(outputs.map((output) => resolve(output))).size < outputs.length)
    throw new UsageError('Each of --html, --junit and --json needs a place of its own to write to.');
  for (const input of [path, expect ?? []].flat().flatMap(filesOfLog)) {
    for (const output of outputs) refuseToOverwrite(input, output);
  }
}

const writeReport = (path: string, text: string): Promise<void> =>
  withOutput({ path }, (output) => Promise.resolve(output.writeText(text)));

async function check(path: string, options: Options): Promise<void> {
  refuseWrongCall(path, options);
  const { source: sources, json, html, junit } = options;
  const history = new LogHistory(sources);
  const checking: CheckLogOptions = {
    ...options,
    sources,
    pgns: options.pgn,
    tolerances: Object.fromEntries(options.tolerance ?? []),
    antennaDistanceM: options.antennaDistance,
    config: await loadConfig(options.config),
    onSighting: html === undefined ? undefined : (seen): void => history.observe(seen),
    progress: true,
  };
  const report = await checkLog(path, checking);
  if (!report.passed) process.exitCode = 1;
  for (const line of report.leftOut) console.error(printable(`${report.log}: ${line}`));
  if (html !== '-' && junit !== '-')
    process.stdout.write(json ? `${JSON.stringify(report, null, 2)}\n` : reportText(report));
  if (junit !== undefined) await writeReport(junit, reportJunit(report, checking));
  if (html !== undefined) await writeReport(html, reportPage(report, history));
}

export function register(program: Command): void {
  addContentOptions(program.command('check'))
    .description('Look for faults of any GNSS or heading source in a log; exit status 1 on an error')
    .argument('<LOG>', 'a bus or receiver log in any known format, a recording, or - for standard input')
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
    .option(
      '--antenna-distance <METRES>',
      "the furthest that two sources' antennas stand apart",
      numberBetween(0, 1000),
      DEFAULT_ANTENNA_DISTANCE_M,
    )
    .option('--config <FILE>', 'the configuration with which a receiver log is converted')
    .option('--json', 'print the report as JSON')
    .option('--html <FILE>', 'also write the report as one page with plots')
    .option('--junit <FILE>', 'also write the report as JUnit XML, for a CI server')
    .addHelpText(
      'after',
      examples(
        'check voyage.log',
        'check voyage.log --source 35 --strict --json',
        'check voyage.log --html report.html',
        'check receiver.nmea --junit results.xml',
        'check today.log --expect golden.log --tolerance headingRad=0.002,sogMps=0.05',
      ),
    )
    .action(check);
}
