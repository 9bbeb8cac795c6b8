import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { monotonicMs, RealTimeDriver } from '../../clock/real-time.js';
import { UsageError } from '../../errors.js';
import type { NetworkAddress, SerialAddress } from '../../links/spec.js';
import type { Notice, Notify } from '../../notice.js';
import { RATE } from '../../receiver/commands/tables/output.js';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { MESSAGES } from '../../sim/receiver/messages.js';
import { DEFAULT_OPTIONS, type OutputRates, type SimulationOptions } from '../../sim/receiver/options.js';
import { type Outlet, serialOutlet, standardOutlet, tcpOutlet } from '../../sim/receiver/outlets.js';
import { SimulatedReceiver } from '../../sim/receiver/simulated-receiver.js';
import { MS_PER_DAY, SECONDS_PER_DAY } from '../../units.js';
import { examples, integerBetween, numberBetween } from '../arguments.js';
import { createLog } from '../log.js';
import { stopSignal } from '../stop-signal.js';

interface Flags {
  readonly tcp?: NetworkAddress;
  readonly device?: SerialAddress;
  readonly duration?: number;
  readonly outputs?: OutputRates;
  readonly maxRate?: string;
  readonly heading: boolean;
  readonly beacon?: true;
  readonly position?: Pick<SimulationOptions, 'latitudeDeg' | 'longitudeDeg'>;
  readonly start?: number;
  readonly leapSecond?: true;
  readonly mountingError?: number;
  readonly leeway?: number;
  readonly seed?: number;
}

const LOG_STEP_MS = 10_000;
const OVERLOAD: Notice = {
  level: 'warning',
  topic: 'simulator',
  text: 'Messages were dropped, because the baud rate is too low for the outputs.',
};
const SUBSCRIPTIONS_HZ = [1, 2, 5, 10, 20, 50];

export function register(program: Command): void {
  program
    .command('simulate')
    .summary('act as a Hemisphere satellite compass on a moving boat')
    .description(
      'Acts as a Hemisphere satellite compass on a boat that motors round a figure of eight, and obeys receiver commands. ' +
        'It writes to standard output and reads commands from standard input, unless --tcp or --device is given.',
    )
    .addOption(
      new Option('--tcp <[HOST:]PORT>', 'serve TCP, on 127.0.0.1 unless a host is given')
        .argParser(listenAddress)
        .conflicts('device'),
    )
    .option('--device <PATH[@BAUD]>', 'use a serial port', serialAddress)
    .addOption(
      new Option(
        '--duration <SECONDS>',
        'write a repeatable log of this length as fast as possible, and exit',
      )
        .argParser(numberBetween(0.01, 365 * SECONDS_PER_DAY))
        .conflicts(['tcp', 'device']),
    )
    .option(
      '--outputs <LIST>',
      'messages and their rates in Hz, or "none" for a factory-fresh receiver',
      outputRates,
    )
    .addOption(
      new Option('--max-rate <HZ>', 'the subscription (default: 10, or what --outputs needs)').choices(
        SUBSCRIPTIONS_HZ.map(String),
      ),
    )
    .option('--no-heading', 'be a receiver with one antenna')
    .option('--beacon', 'have a beacon module')
    .option('--position <LAT,LON>', 'where the voyage starts, in degrees (default: Kiel Bay)', position)
    .option('--start <TIME>', 'when it starts, in UTC (default: now; with --duration, a fixed day)', utcMs)
    .option('--leap-second', 'insert 23:59:60 before the first midnight')
    .option(
      '--mounting-error <DEGREES>',
      'how far the antennas point to starboard of the bow',
      numberBetween(-180, 180),
    )
    .option(
      '--leeway <DEGREES>',
      'how far the course lies to starboard of the heading',
      numberBetween(-45, 45),
    )
    .option('--seed <NUMBER>', 'vary the waves and the sky', integerBetween(0, 2 ** 31 - 1))
    .addHelpText(
      'after',
      examples(
        'simulate --tcp 10110 --outputs none --mounting-error 2.5',
        'simulate --device /dev/ttyUSB0@38400',
        'simulate --duration 3600 --outputs GPGGA=10,GPVTG=10,GPHDT=10,GPZDA=1,Bin1=1 > hour.log',
        'simulate --duration 10 --start 2026-12-31T23:59:55 --leap-second --position=-16.8,179.999',
      ),
    )
    .action((flags: Flags) =>
      flags.duration === undefined ? runLive(flags) : writeLog(flags, flags.duration),
    );
}

function simulationOptions(flags: Flags, defaultStartUtcMs: number): Partial<SimulationOptions> {
  const startUtcMs = flags.start ?? defaultStartUtcMs;
  const fastestHz = Math.max(DEFAULT_OPTIONS.maxRateHz, ...Object.values(flags.outputs ?? {}));
  return {
    ...flags.position,
    startUtcMs,
    leapSecondAtUtcMs: flags.leapSecond ? (Math.floor(startUtcMs / MS_PER_DAY) + 1) * MS_PER_DAY : null,
    outputs: flags.outputs,
    maxRateHz: flags.maxRate ? Number(flags.maxRate) : SUBSCRIPTIONS_HZ.find((rateHz) => rateHz >= fastestHz),
    hasHeading: flags.heading,
    hasBeacon: flags.beacon,
    mountingErrorDeg: flags.mountingError,
    leewayDeg: flags.leeway,
    seed: flags.seed,
  };
}

async function writeLog(flags: Flags, durationS: number): Promise<void> {
  const chunks: Uint8Array[] = [];
  const receiver = new SimulatedReceiver({
    ...simulationOptions(flags, DEFAULT_OPTIONS.startUtcMs),
    onData: (bytes): void => void chunks.push(bytes),
  });
  if (receiver.outputs.size === 0)
    throw new UsageError('The log would be empty: give --outputs that this receiver has.');
  const lastMs = Math.round(durationS * 1000) - 1;
  while (receiver.nextDueMs() <= lastMs) {
    receiver.advance(Math.min(lastMs, receiver.nextDueMs() + LOG_STEP_MS));
    if (!process.stdout.write(Buffer.concat(chunks.splice(0)))) await once(process.stdout, 'drain');
  }
}

async function runLive(flags: Flags): Promise<void> {
  const stopped = stopSignal();
  const notify = createLog();
  let baud = flags.device?.baud ?? DEFAULT_OPTIONS.baud;
  // No command arrives before the lines below have run.
  const outlet = await openOutlet(flags, baud, notify, (bytes) => {
    receiver.write(bytes, monotonicMs());
    driver.rearm();
  });
  const receiver = new SimulatedReceiver({
    ...simulationOptions(flags, Date.now()),
    startMs: monotonicMs(),
    baud,
    limitToBaud: flags.device !== undefined,
    onData: (bytes): void => outlet.write(bytes),
  });
  const driver = new RealTimeDriver({
    nextDueMs: (): number => receiver.nextDueMs(),
    advance(nowMs: number): void {
      receiver.advance(nowMs);
      if (receiver.baud !== baud) outlet.setBaud(receiver.baud);
      baud = receiver.baud;
      if (receiver.droppedMessages > 0) notify(OVERLOAD);
    },
  });
  driver.rearm();
  await stopped;
  driver.stop();
  await outlet.close();
}

async function openOutlet(
  flags: Flags,
  baud: number,
  notify: Notify,
  onCommands: (bytes: Uint8Array) => void,
): Promise<Outlet> {
  if (flags.tcp) return tcpOutlet(flags.tcp, onCommands, notify);
  if (flags.device) return serialOutlet(flags.device.path, baud, onCommands, notify);
  return standardOutlet(onCommands);
}

function listenAddress(text: string): NetworkAddress {
  const [, host = '127.0.0.1', port] = /^(?:\[?([^[\]]+?)\]?:)?(\d+)$/.exec(text) ?? [];
  if (port === undefined) throw new InvalidArgumentError('Give PORT or HOST:PORT.');
  return { host, port: integerBetween(0, 65_535)(port) };
}

function serialAddress(text: string): SerialAddress {
  const [, path = text, baud] = /^(.+)@([^@/]*)$/.exec(text) ?? [];
  if (baud !== undefined && !BAUD_RATES.includes(Number(baud)))
    throw new InvalidArgumentError(`The baud rates of a receiver are ${BAUD_RATES.join(', ')}.`);
  return { path, baud: baud === undefined ? null : Number(baud) };
}

function outputRates(text: string): OutputRates {
  if (text === 'none') return {};
  // The comma in PSAT,FVI separates nothing.
  const items = text.split(/(?<!PSAT),/i).map((item): [string, number] => {
    const [name = '', rate = '1'] = item.split('=');
    const message = [...MESSAGES.keys()].find((known) => known.toUpperCase() === name.trim().toUpperCase());
    if (message === undefined)
      throw new InvalidArgumentError(`"${name}" is none of ${[...MESSAGES.keys()].join(' ')}.`);
    if (RATE.canonical(rate) === null)
      throw new InvalidArgumentError(`The rate of ${message} must be ${RATE.allowed}.`);
    return [message, Number(rate)];
  });
  return Object.fromEntries(items);
}

function position(text: string): Flags['position'] {
  const [latitude = '', longitude, extra] = text.split(',');
  if (longitude === undefined || extra !== undefined)
    throw new InvalidArgumentError('Give LAT,LON, such as 54.55,10.35.');
  return { latitudeDeg: numberBetween(-85, 85)(latitude), longitudeDeg: numberBetween(-180, 180)(longitude) };
}

function utcMs(text: string): number {
  const written = text.replace(/Z$/, '');
  const timeMs = Date.parse(written.includes('T') ? `${written}Z` : written);
  // Writing it out again catches 31 February, which Date.parse takes for a day in March.
  const isPossible = timeMs >= Date.UTC(1981, 0) && timeMs < Date.UTC(2080, 0);
  if (!isPossible || !new Date(timeMs).toISOString().startsWith(written))
    throw new InvalidArgumentError('Give a UTC time from 1981 to 2079, such as 2026-06-21T10:00:00.');
  return timeMs;
}
