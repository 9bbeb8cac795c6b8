import { UserError } from '../../support/errors.js';
import { plural } from '../../support/figures.js';
import { describeCount } from '../input/cause-tally.js';
import { demandNoFaults, printSummary } from '../input/log-summary.js';
import type { OpenLog } from '../input/open-log.js';
import { mayShowProgress } from '../input/progress.js';
import { type BusLogEvents, BusLogReader, type BusTally } from './reader.js';
import { pcdinMxpgn } from '../../formats/pcdin-mxpgn.js';
import { type BusFormat, positionUnitOf, type SkipCause } from '../../formats/common/record.js';

/** What a sound log may hold beside the bus's traffic. Every other cause is a fault. */
const HARMLESS: readonly SkipCause[] = [
  'gateway status',
  'gateway pseudo-PGN',
  'Signal K delta',
  'other interface',
  'text above the header',
];

const CURES: Partial<Record<SkipCause, string>> = {
  'NMEA 0183 sentence': '; --read receiver reads them',
  'value rewritten by a spreadsheet': '; use the original log, or import its columns as text',
};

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
  afterChunk?: (position: number) => void | Promise<void>,
  { progress = mayShowProgress() }: ReadOptions = {},
): Promise<BusTally> {
  const reader = new BusLogReader(format, log.head, events);
  for await (const chunk of log.chunks({ progress })) {
    reader.push(chunk);
    await afterChunk?.(reader.lastPosition);
  }
  reader.end();
  return reader.tally;
}

function isFault({ format }: BusTally, cause: SkipCause): boolean {
  // Between PCDIN and MXPGN, sentences are the gateway's own copy of the bus's data.
  if (cause === 'NMEA 0183 sentence')
    return format.choice?.read === undefined && format.name !== pcdinMxpgn.name;
  return !HARMLESS.includes(cause);
}

export function faultCount(tally: BusTally): number {
  return [...tally.skips.byCause].reduce(
    (sum, [cause, { count }]) => sum + (isFault(tally, cause) ? count : 0),
    0,
  );
}

export function skipLines({ format, skips }: BusTally, only?: readonly SkipCause[]): string[] {
  const place = (position: number): string => `${positionUnitOf(format)} ${position}`;
  return [...skips.byCause]
    .filter(([cause]) => only?.includes(cause) ?? true)
    .map(([cause, entry]) => {
      const what = cause === 'broken packet' ? cause : `skipped, ${cause}`;
      return `  ${what}: ${describeCount(entry, place)}${CURES[cause] ?? ''}`;
    });
}

export function interfaceLines({ format, interfaces }: BusTally): string[] {
  const named = interfaces.all.filter(({ name }) => name !== '');
  if (named.length < 2 || format.choice?.interface !== undefined) return [];
  const counts = named.map(({ name, records }) => `${name} (${records})`);
  return [`  interfaces read as one: ${counts.join(', ')}; --interface picks one`];
}

/** For a reader that gives no summary: the sound traffic that it left out, or read as one. */
export function leftOutLines(tally: BusTally): string[] {
  return [
    ...skipLines(tally, ['NMEA 0183 sentence', 'Signal K delta', 'other interface']),
    ...interfaceLines(tally),
  ];
}

export function printBusSummary(log: OpenLog, tally: BusTally): void {
  const { format, frames, messages } = tally;
  const origin = frames > 0 ? ` from ${plural(frames, 'frame')}` : '';
  const title = `${log.name} (${format.name}): ${plural(messages, 'message')}${origin}`;
  printSummary(log, [title, ...skipLines(tally), ...interfaceLines(tally)]);
}

/** Writes the summary to standard error. Fails when nothing was usable, and under `strict` on any fault. */
export function concludeBusLog(log: OpenLog, tally: BusTally, { strict = false }: ReadOptions = {}): void {
  printBusSummary(log, tally);
  if (tally.frames + tally.messages === 0)
    throw new UserError(`Nothing usable in ${log.name}: it holds no NMEA 2000 traffic.`);
  if (strict) demandNoFaults(log, faultCount(tally));
}
