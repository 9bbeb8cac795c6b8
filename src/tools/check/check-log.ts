import { basename } from 'node:path';
import { UserError } from '../../support/errors.js';
import { type CheckOptions, type CheckResult, LogChecker } from './checker.js';
import { DeviceRegister, type DeviceSummary } from './devices.js';
import { type ComparisonOptions, GoldenComparison } from './golden/comparison.js';
import type { Sighting } from './rule.js';
import { openTraffic, type Traffic, type TrafficOptions } from './traffic.js';

/** `read` and `interface` choose within the checked log; a golden log is read whole. */
export interface CheckLogOptions extends CheckOptions, ComparisonOptions, TrafficOptions {
  /** The path of a golden log to compare with. */
  readonly expect?: string;
  readonly progress?: boolean;
  /** Gets each message once it has its place. */
  readonly onSighting?: (seen: Sighting) => void;
}

export interface CheckReport extends CheckResult {
  /** Of this report's layout. */
  readonly version: 1;
  readonly log: string;
  readonly format: string;
  /** What the position of a finding counts. */
  readonly positionUnit: Traffic['positionUnit'];
  readonly devices: readonly DeviceSummary[];
  /** In words, the sound parts of the log that were not checked, and interfaces that were read as one. */
  readonly leftOut: readonly string[];
}

async function judge(
  checked: Traffic,
  golden: Traffic | undefined,
  options: CheckLogOptions,
): Promise<CheckReport> {
  const devices = new DeviceRegister();
  const checker: LogChecker = new LogChecker(options, (seen) => {
    devices.observe(seen);
    comparison?.addActual(seen);
    options.onSighting?.(seen);
  });
  const comparison = golden && new GoldenComparison(checker.report, golden.positionUnit, options);
  const { onRecord, onMessage, onBrokenPacket, onDamage } = checker;
  const events = { onFrame: onRecord, onWholeRecord: onRecord, onMessage, onBrokenPacket, onDamage };

  const steps = checked.read(events, options.progress);
  const goldenSteps = golden?.read({
    onMessage: (message, _timeMs, position) => comparison?.addExpected({ ...message, position }),
  });
  let leftOut: readonly string[] | null = null;
  while (leftOut === null) {
    const step = await steps.next();
    if (step.done) {
      leftOut = step.value.map((line) => line.trim());
      checker.end();
    }
    while (comparison && goldenSteps && (step.done || comparison.isGoldenBehind())) {
      if ((await goldenSteps.next()).done) break;
    }
  }
  comparison?.flush();

  for (const log of [checked.log, golden?.log]) {
    if (log?.problem) onDamage(`${basename(log.name)}: ${log.problem}`, 0);
  }
  const result = checker.result();
  const { log, format, positionUnit } = checked;
  if (result.messages === 0) throw new UserError(`${log.name} holds no NMEA 2000 message.`);
  return {
    version: 1,
    log: log.name,
    format,
    positionUnit,
    ...result,
    devices: await devices.summaries(),
    leftOut,
  };
}

/** Checks the log in a file, or on standard input for `-`, in constant memory. */
export async function checkLog(path: string, options: CheckLogOptions = {}): Promise<CheckReport> {
  const { expect, config } = options;
  const golden = expect === undefined ? undefined : await openTraffic(expect, { config });
  let checked: Traffic | undefined;
  try {
    checked = await openTraffic(path, options);
    return await judge(checked, golden, options);
  } finally {
    golden?.log.close();
    checked?.log.close();
  }
}
