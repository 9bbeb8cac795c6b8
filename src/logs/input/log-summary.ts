import { UserError } from '../../support/errors.js';
import { plural } from '../../support/figures.js';
import { printable } from '../../support/text.js';
import type { OpenLog } from './open-log.js';

/** Writes a log's summary to standard error, adding why it ended early if it did. */
export function printSummary(log: OpenLog, lines: readonly string[]): void {
  const ending = log.problem === null ? [] : [`  ended early: ${log.problem}`];
  console.error([...lines, ...(log.leftOut?.().lines ?? []), ...ending].map(printable).join('\n'));
}

/** What `--strict` asks: no fault in the content, and no early end. */
export function demandNoFaults(log: OpenLog, contentFaults: number): void {
  const faults = contentFaults + (log.leftOut?.().faults ?? 0) + (log.problem === null ? 0 : 1);
  if (faults > 0)
    throw new UserError(`${log.name} has ${plural(faults, 'fault')}, and --strict allows none.`);
}
