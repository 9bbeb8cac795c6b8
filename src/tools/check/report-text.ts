import { findPgn } from '../../../pgn/index.js';
import { formatTable, printable } from '../../support/text.js';
import type { CheckReport } from './check-log.js';
import type { Finding, Severity } from './finding.js';
import { DEFAULT_INTERVALS_MS } from './navigation-pgns.js';

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function withUnit(value: number | null, unit: string): string {
  return value === null ? '-' : `${Number(value.toFixed(2))} ${unit}`;
}

function overview({ log, format, messages, durationSeconds, busLoad }: CheckReport): string[] {
  const head = `${log}: ${format}, ${counted(messages, 'message')}`;
  if (busLoad === null) return [head, 'The log has no times, so rates, gaps and bus load are not checked.'];
  return [
    `${head} in ${withUnit(durationSeconds, 's')}`,
    `Bus load: ${busLoad.meanPercent} % on average, ${busLoad.peakPercent} % in the busiest second`,
  ];
}

function streamLines({ streams }: CheckReport): string[] {
  if (streams.length === 0) return [];
  const rows = streams.map(({ src, pgn, count, rateHz, longestIntervalSeconds }, index) => [
    streams[index - 1]?.src === src ? '' : String(src),
    `${pgn} ${findPgn(pgn)!.name}`,
    String(count),
    withUnit(rateHz, 'Hz'),
    withUnit(1000 / DEFAULT_INTERVALS_MS.get(pgn)!, 'Hz'),
    withUnit(longestIntervalSeconds, 's'),
  ]);
  return formatTable([['Source', 'PGN', 'Count', 'Rate', 'Default', 'Longest interval'], ...rows]);
}

function findingLines(
  { severity, rule, summary, src, pgn, count, examples }: Finding,
  positionUnit: string,
): string[] {
  const about = [
    src !== null && `source ${src}`,
    pgn !== null && `PGN ${pgn}`,
    count > 1 && counted(count, 'time'),
  ].filter(Boolean);
  return [
    `${severity} [${rule}] ${summary}${about.length > 0 ? ` (${about.join(', ')})` : ''}`,
    ...examples.map(({ position, atSeconds, detail }) => {
      const time = atSeconds === null ? '' : `, at ${withUnit(atSeconds, 's')}`;
      return position === 0 && atSeconds === null
        ? `  ${detail}`
        : `  ${positionUnit} ${position}${time}: ${detail}`;
    }),
  ];
}

export function reportText(report: CheckReport): string {
  const { findings, passed, positionUnit } = report;
  const total = (severity: Severity): string =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity);
  const sections = [
    overview(report),
    streamLines(report),
    findings.flatMap((finding) => findingLines(finding, positionUnit)),
    [`${passed ? 'Passed' : 'Failed'}: ${total('error')}, ${total('warning')}`],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.map(printable).join('\n')}\n`)
    .join('\n');
}
