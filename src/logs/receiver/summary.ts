import { UserError } from '../../errors.js';
import { BYSTANDERS, FAULTS, isFault, type Discard } from '../../receiver/framing/discard.js';
import { printable } from '../../text.js';
import { describeCount } from '../input/cause-tally.js';
import type { OpenLog } from '../input/open-log.js';
import { looksLike } from './looks-like.js';
import type { ReceiverTally } from './tally.js';

type Counts = ReadonlyMap<string, { count: number }>;

const total = (counts: Counts): number => [...counts.values()].reduce((sum, { count }) => sum + count, 0);
const listed = (counts: Counts): string =>
  [...counts].map(([name, { count }]) => `${count} ${name}`).join(', ');
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function place({ line, offset, detail }: Discard): string {
  return `line ${line} (byte ${offset}${detail === null ? '' : `, ${detail}`})`;
}

function summaryLines(log: OpenLog, tally: ReceiverTally): string[] {
  const { decoded, unknown, discards } = tally;
  const lines = [`${log.name}: ${plural(total(decoded) + total(unknown), 'message')}`];
  if (decoded.size > 0) lines.push(`  decoded: ${listed(decoded)}`);
  if (unknown.size > 0) lines.push(`  unknown: ${listed(unknown)}`);
  for (const [cause, { count, first }] of discards.byCause) {
    const what = isFault(cause) ? `dropped, ${FAULTS[cause]}` : `skipped, ${BYSTANDERS[cause]}`;
    const shown = isFault(cause) ? first : first.slice(0, 1);
    lines.push(`  ${what}: ${describeCount({ count, first: shown }, place)}`);
  }
  if (log.problem !== null) lines.push(`  ended early: ${log.problem}`);
  return lines;
}

/** Writes the summary to standard error. Fails when nothing was usable, and under `strict` on any damage. */
export function concludeReceiverLog(log: OpenLog, tally: ReceiverTally, { strict = false } = {}): void {
  if (tally.usableCount + tally.faultCount > 0)
    console.error(summaryLines(log, tally).map(printable).join('\n'));
  if (tally.usableCount === 0) {
    const reason = log.problem === null ? looksLike(log.head, tally) : `It ended early: ${log.problem}.`;
    throw new UserError(`Nothing usable in ${log.name}. ${reason}`);
  }
  const faults = tally.faultCount + (log.problem === null ? 0 : 1);
  if (strict && faults > 0)
    throw new UserError(`${log.name} has ${plural(faults, 'fault')}, and --strict allows none.`);
}
