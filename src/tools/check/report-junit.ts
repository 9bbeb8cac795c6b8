import type { CheckLogOptions, CheckReport } from './check-log.js';
import { type Finding, RULE_NAMES, type RuleName } from './finding.js';
import { type Markup, markup } from './markup.js';
import { findingLines } from './wording.js';

const TIMED_RULES: readonly RuleName[] = ['gap', 'rate', 'bus-load'];

function reasonToSkip(
  rule: RuleName,
  report: CheckReport,
  { ignore, expect }: CheckLogOptions,
): string | null {
  if (ignore?.includes(rule)) return 'left out by --ignore';
  if (rule === 'expect' && expect === undefined) return 'no golden log was given';
  if (rule === 'sources' && report.comparisons.length === 0) return 'the log has no two sources to compare';
  return report.durationSeconds === null && TIMED_RULES.includes(rule) ? 'the log has no times' : null;
}

/** One test case for each rule, so that a CI server sees the same cases in every run. */
export function reportJunit(report: CheckReport, options: CheckLogOptions): string {
  const linesOf = (findings: Finding[]): Markup[] =>
    findings.flatMap((finding) => findingLines(finding, report)).map((line) => markup`${line}\n`);
  const fails = ({ severity }: Finding): boolean => severity === 'error' || options.strict === true;
  const cases = RULE_NAMES.map((rule) => {
    const findings = report.findings.filter((finding) => finding.rule === rule);
    const skip = findings.length > 0 ? null : reasonToSkip(rule, report, options);
    return {
      rule,
      skip,
      failures: findings.filter(fails),
      notes: findings.filter((finding) => !fails(finding)),
    };
  });
  const elements = cases.map(({ rule, skip, failures, notes }) => {
    const [first] = failures;
    return markup`    <testcase classname="${report.log}" name="${rule}" time="0">${[
      skip !== null && markup`<skipped message="${skip}"/>`,
      first !== undefined &&
        markup`<failure type="${first.severity}" message="${first.summary}">${linesOf(failures)}</failure>`,
      notes.length > 0 && markup`<system-out>${linesOf(notes)}</system-out>`,
    ]}</testcase>\n`;
  });
  const failed = cases.filter(({ failures }) => failures.length > 0).length;
  const skipped = cases.filter(({ skip }) => skip !== null).length;
  const totals = markup`tests="${cases.length}" failures="${failed}" errors="0"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="gnss2n2k check" ${totals}>
  <testsuite name="${report.log}" ${totals} skipped="${skipped}" time="0">
${elements}  </testsuite>
</testsuites>
`.source;
}
