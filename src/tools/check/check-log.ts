import { UserError } from '../../support/errors.js';
import { detectBusFormat } from '../../logs/bus/detect.js';
import { type BusLogEvents, BusLogReader } from '../../logs/bus/reader.js';
import {
  type BusFormat,
  type PositionUnit,
  positionUnitOf,
  type SkipCause,
} from '../../formats/common/record.js';
import { openLog, type OpenLog } from '../../logs/input/open-log.js';
import { type CheckOptions, type CheckResult, LogChecker } from './checker.js';
import { warning } from './finding.js';
import { type ComparisonOptions, GoldenComparison } from './golden/comparison.js';

const UNREADABLE = warning('log', 'Parts of the log cannot be read');
const DAMAGE: readonly SkipCause[] = [
  'unreadable line',
  'line too long',
  'wrong length',
  'wrong checksum',
  'impossible value',
];
/** A log may begin and end like this, so these are damage only between two messages. */
const FRAGMENTS: readonly SkipCause[] = ['cut record', 'stray bytes', 'unknown record'];
/** Two logs are read in turn, in steps this small, so that few messages wait for their partners. */
const STEP_BYTES = 16 * 1024;

export interface CheckLogOptions extends CheckOptions, ComparisonOptions {
  /** The path of a golden log to compare with. */
  readonly expect?: string;
  readonly progress?: boolean;
}

export interface CheckReport extends CheckResult {
  /** Of this report's layout. */
  readonly version: 1;
  readonly log: string;
  readonly format: string;
  /** What the position of a finding counts. */
  readonly positionUnit: PositionUnit;
}

interface BusLog {
  readonly log: OpenLog;
  readonly format: BusFormat;
  readonly positionUnit: CheckReport['positionUnit'];
}

async function openBusLog(path: string): Promise<BusLog> {
  const log = await openLog(path);
  const format = detectBusFormat(log.head);
  if (format !== null) return { log, format, positionUnit: positionUnitOf(format) };
  log.close();
  if (log.head.length === 0) throw new UserError(`${log.name} is empty.`);
  throw new UserError(
    `${log.name} is not a bus log. To check a receiver's log, run: gnss2n2k convert LOG | gnss2n2k check -`,
  );
}

async function* readInSteps(
  { log, format }: BusLog,
  events: BusLogEvents,
  progress = false,
): AsyncGenerator<void> {
  const reader = new BusLogReader(format, log.head, events);
  for await (const chunk of log.chunks({ progress })) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES)
      yield reader.push(chunk.subarray(at, at + STEP_BYTES));
  }
  reader.end();
}

function eventsFor(
  checker: LogChecker,
  reportDamage: (cause: SkipCause, position: number) => void,
): BusLogEvents {
  let hasBegun = false;
  let fragment: [SkipCause, number] | null = null;
  return {
    onMessage(message, timeMs, position): void {
      if (fragment !== null) reportDamage(...fragment);
      fragment = null;
      hasBegun = true;
      checker.onMessage(message, timeMs, position);
    },
    onBrokenPacket: checker.onBrokenPacket,
    onSkip(cause, position): void {
      if (DAMAGE.includes(cause)) reportDamage(cause, position);
      else if (hasBegun && FRAGMENTS.includes(cause)) fragment ??= [cause, position];
    },
  };
}

/** Checks the bus log in a file, or on standard input for `-`, in constant memory. */
export async function checkLog(path: string, options: CheckLogOptions = {}): Promise<CheckReport> {
  const golden = options.expect === undefined ? undefined : await openBusLog(options.expect);
  const checked = await openBusLog(path).catch((error: unknown) => {
    golden?.log.close();
    throw error;
  });
  const checker: LogChecker = new LogChecker(options, (seen) => comparison?.addActual(seen));
  const comparison = golden && new GoldenComparison(checker.report, golden.positionUnit, options);
  const reportDamage = (detail: string, position: number): void =>
    checker.report(UNREADABLE, { position, atSeconds: null, src: null, pgn: null }, detail);

  const steps = readInSteps(checked, eventsFor(checker, reportDamage), options.progress);
  const goldenSteps =
    golden &&
    readInSteps(golden, {
      onMessage: (message, _timeMs, position) => comparison?.addExpected({ ...message, position }),
    });
  for (let isDone = false; !isDone;) {
    isDone = (await steps.next()).done === true;
    if (isDone) checker.end();
    while (comparison && goldenSteps && (isDone || comparison.isGoldenBehind())) {
      if ((await goldenSteps.next()).done) break;
    }
  }
  comparison?.flush();

  for (const log of [checked.log, golden?.log]) {
    if (log?.problem) reportDamage(`${log.name}: ${log.problem}`, 0);
  }
  const result = checker.result();
  if (result.messages === 0) throw new UserError(`${checked.log.name} holds no NMEA 2000 message.`);
  return {
    version: 1,
    log: checked.log.name,
    format: checked.format.name,
    positionUnit: checked.positionUnit,
    ...result,
  };
}
