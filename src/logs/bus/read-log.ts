import { UserError } from '../../support/errors.js';
import { plural } from '../../support/figures.js';
import { describeCount } from '../input/cause-tally.js';
import { demandNoFaults, printSummary } from '../input/log-summary.js';
import type { OpenLog } from '../input/open-log.js';
import { mayShowProgress } from '../input/progress.js';
import { type BusLogEvents, BusLogReader, type BusTally } from './reader.js';
import { type BusFormat, positionUnitOf, type SkipCause } from '../../formats/common/record.js';

/** What a sound log may hold beside the bus's traffic. Every other cause is a fault. */
const HARMLESS: readonly SkipCause[] = ['NMEA 0183 sentence', 'gateway status', 'gateway pseudo-PGN'];

export interface ReadOptions {
  /** Fail on any fault in the log. */
  readonly strict?: boolean;
  /** Show progress, if standard error is a terminal. */
  readonly progress?: boolean;
}

/** Reads a whole bus log. `afterChunk` is the place to wait for a slow output. */
export async function readBusLog(
  log: OpenLog,
  format: BusFormat,
  events: BusLogEvents,
  afterChunk?: () => void | Promise<void>,
  { progress = mayShowProgress() }: ReadOptions = {},
): Promise<BusTally> {
  const reader = new BusLogReader(format, log.head, events);
  for await (const chunk of log.chunks({ progress })) {
    reader.push(chunk);
    await afterChunk?.();
  }
  reader.end();
  return reader.tally;
}

/** Writes the summary to standard error. Fails when nothing was usable, and under `strict` on any fault. */
export function concludeBusLog(log: OpenLog, tally: BusTally, { strict = false }: ReadOptions = {}): void {
  const { format, frames, messages, skips } = tally;
  const lines = [`${log.name} (${format.name}): ${plural(messages, 'message')}`];
  if (frames > 0) lines[0] += ` from ${plural(frames, 'frame')}`;
  const place = (position: number): string => `${positionUnitOf(format)} ${position}`;
  let faults = 0;
  for (const [cause, entry] of skips.byCause) {
    if (!HARMLESS.includes(cause)) faults += entry.count;
    lines.push(`  ${cause === 'broken packet' ? '' : 'skipped, '}${cause}: ${describeCount(entry, place)}`);
  }
  printSummary(log, lines);
  if (frames + messages === 0)
    throw new UserError(`Nothing usable in ${log.name}: it holds no NMEA 2000 traffic.`);
  if (strict) demandNoFaults(log, faults);
}
