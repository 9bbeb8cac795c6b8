import { UserError } from '../../support/errors.js';
import { plural } from '../../support/figures.js';
import { BYSTANDERS, FAULTS, isFault, type Discard } from '../../receiver/framing/discard.js';
import { describeCount } from '../input/cause-tally.js';
import { demandNoFaults, printSummary } from '../input/log-summary.js';
import type { OpenLog } from '../input/open-log.js';
import { looksLike } from './looks-like.js';
import type { ReceiverTally } from './tally.js';

type Counts = ReadonlyMap<string, { count: number }>;

const total = (counts: Counts): number => [...counts.values()].reduce((sum, { count }) => sum + count, 0);
const listed = (counts: Counts): string =>
  [...counts].map(([name, { count }]) => `${count} ${name}`).join(', ');

function place(log: Pick<OpenLog, 'isExtract'>, { line, offset, detail }: Discard): string {
  const remarks = [log.isExtract ? null : `byte ${offset}`, detail].filter((remark) => remark !== null);
  return remarks.length === 0 ? `line ${line}` : `line ${line} (${remarks.join(', ')})`;
}

export function summaryLines(log: Pick<OpenLog, 'name' | 'isExtract'>, tally: ReceiverTally): string[] {
  const { decoded, unknown, discards } = tally;
  const lines = [`${log.name}: ${plural(total(decoded) + total(unknown), 'message')}`];
  if (decoded.size > 0) lines.push(`  decoded: ${listed(decoded)}`);
  if (unknown.size > 0) lines.push(`  unknown: ${listed(unknown)}`);
  for (const [cause, { count, first }] of discards.byCause) {
    // In an extract, this is only the times that were set before the sentences.
    if (log.isExtract && cause === 'text') continue;
    const what = isFault(cause) ? `dropped, ${FAULTS[cause]}` : `skipped, ${BYSTANDERS[cause]}`;
    const shown = isFault(cause) ? first : first.slice(0, 1);
    lines.push(`  ${what}: ${describeCount({ count, first: shown }, (discard) => place(log, discard))}`);
  }
  return lines;
}

/** Writes the summary to standard error. Fails when nothing was usable, and under `strict` on any damage. */
export function concludeReceiverLog(log: OpenLog, tally: ReceiverTally, { strict = false } = {}): void {
  if (tally.usableCount + tally.faultCount > 0) printSummary(log, summaryLines(log, tally));
  if (tally.usableCount === 0) {
    const reason = log.problem === null ? looksLike(log.head, tally) : `It ended early: ${log.problem}.`;
    throw new UserError(`Nothing usable in ${log.name}. ${reason}`);
  }
  if (strict) demandNoFaults(log, tally.faultCount);
}
