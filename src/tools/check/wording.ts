// The parts of a report in words, for its text, its page and its JUnit file alike. Nothing here is escaped.
import { findPgn } from '../../../pgn/index.js';
import type { CheckReport } from './check-log.js';
import { sourceText } from './devices.js';
import type { Finding, Severity } from './finding.js';
import { DEFAULT_INTERVALS_MS } from './navigation-pgns.js';

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function withUnit(value: number | null, unit: string): string {
  return value === null ? '-' : `${Number(value.toFixed(2))} ${unit}`;
}

export function overviewLines({ log, format, messages, durationSeconds, busLoad }: CheckReport): string[] {
  const head = `${log}: ${format}, ${counted(messages, 'message')}`;
  if (busLoad === null) return [head, 'The log has no times, so rates, gaps and bus load are not checked.'];
  return [
    `${head} in ${withUnit(durationSeconds, 's')}`,
    busLoad.peakPercent > 100
      ? `Bus load: unknown, since the log's times give an impossible ${busLoad.peakPercent} % in the busiest second`
      : `Bus load: ${busLoad.meanPercent} % on average, ${busLoad.peakPercent} % in the busiest second`,
  ];
}

export function verdictText({ findings, passed }: CheckReport): string {
  const total = (severity: Severity): string =>
    counted(findings.filter((finding) => finding.severity === severity).length, severity);
  return `${passed ? 'Passed' : 'Failed'}: ${total('error')}, ${total('warning')}`;
}

export function deviceRows({ devices }: CheckReport): string[][] {
  const rows = devices.map(({ src, manufacturerCode, maker, model, softwareVersion, serialCode }) => [
    String(src),
    maker ?? (manufacturerCode === null ? '-' : `maker ${manufacturerCode}`),
    ...[model, softwareVersion, serialCode].map((text) => text ?? '-'),
  ]);
  return [['Device', 'Maker', 'Model', 'Software', 'Serial'], ...rows];
}

export function streamRows({ streams }: CheckReport): string[][] {
  const rows = streams.map(({ src, pgn, count, rateHz, longestIntervalSeconds }, index) => [
    streams[index - 1]?.src === src ? '' : String(src),
    `${pgn} ${findPgn(pgn)!.name}`,
    String(count),
    withUnit(rateHz, 'Hz'),
    withUnit(1000 / DEFAULT_INTERVALS_MS.get(pgn)!, 'Hz'),
    withUnit(longestIntervalSeconds, 's'),
  ]);
  return [['Source', 'PGN', 'Count', 'Rate', 'Default', 'Longest interval'], ...rows];
}

export function pairRows({ comparisons, devices }: CheckReport): string[][] {
  const rows = comparisons.map(({ quantity, sources, largestDifference, unit }) => [
    quantity,
    ...sources.map((src) => sourceText(src, devices)),
    `${largestDifference}${unit === 'deg' ? '°' : ' m'}`,
  ]);
  return [['Compared', 'Source', 'With', 'Largest difference'], ...rows];
}

/** Whom and what a finding concerns, and how often; empty for one fault of the whole bus. */
export function subjectText({ src, otherSrc, pgns, count }: Finding, { devices }: CheckReport): string {
  const sources = [src, otherSrc].flatMap((address) =>
    address === null ? [] : [sourceText(address, devices)],
  );
  return [
    sources.length > 0 && `source${sources.length > 1 ? 's' : ''} ${sources.join(' and ')}`,
    pgns.length > 0 && `PGN${pgns.length > 1 ? 's' : ''} ${pgns.join(' ')}`,
    count > 1 && counted(count, 'time'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function exampleLines({ examples }: Finding, { positionUnit }: CheckReport): string[] {
  return examples.map(({ position, atSeconds, detail }) => {
    const time = atSeconds === null ? '' : `, at ${withUnit(atSeconds, 's')}`;
    return position === 0 && atSeconds === null ? detail : `${positionUnit} ${position}${time}: ${detail}`;
  });
}

export function findingLines(finding: Finding, report: CheckReport): string[] {
  const { severity, rule, summary } = finding;
  const subject = subjectText(finding, report);
  return [
    `${severity} [${rule}] ${summary}${subject && ` (${subject})`}`,
    ...exampleLines(finding, report).map((line) => `  ${line}`),
  ];
}
