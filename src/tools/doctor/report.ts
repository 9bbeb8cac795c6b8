import { printable } from '../../support/text.js';
import type { Finding } from './finding.js';

const LABELS: Record<Finding['status'], string> = { ok: 'ok', warning: 'warning', failed: 'FAILED' };
const LABEL_WIDTH = 9;

/** The findings under their subjects, each cure on a line of its own so that it can be copied. */
export function formatReport(findings: readonly Finding[]): string {
  const lines: string[] = [];
  for (const [index, { subject, status, text, cure }] of findings.entries()) {
    if (subject !== findings[index - 1]?.subject) lines.push(subject);
    lines.push(`  ${LABELS[status].padEnd(LABEL_WIDTH)}${text}`);
    if (cure !== null) lines.push(`  ${''.padEnd(LABEL_WIDTH)}${cure}`);
  }
  const count = (wanted: Finding['status']): number =>
    findings.filter(({ status }) => status === wanted).length;
  lines.push('', `Failed: ${count('failed')}. Warnings: ${count('warning')}.`);
  return lines.map((line) => `${printable(line)}\n`).join('');
}
