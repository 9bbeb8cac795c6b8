import { formatTable, printable } from '../../support/text.js';
import type { CheckReport } from './check-log.js';
import { deviceRows, findingLines, overviewLines, pairRows, streamRows, verdictText } from './wording.js';

const tableLines = (rows: string[][]): string[] => (rows.length > 1 ? formatTable(rows) : []);

export function reportText(report: CheckReport): string {
  const sections = [
    overviewLines(report),
    tableLines(deviceRows(report)),
    tableLines(streamRows(report)),
    tableLines(pairRows(report)),
    report.findings.flatMap((finding) => findingLines(finding, report)),
    [verdictText(report)],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.map(printable).join('\n')}\n`)
    .join('\n');
}
