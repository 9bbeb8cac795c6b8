import { type Command, Option } from 'commander';
import { SIMULATED_SERIAL_PREFIX } from '../../receiver/session/identity.js';
import { LOST_FIX_OUTPUTS, MODEL_NAMES, MODELS } from '../../sim/receiver/models.js';
import {
  DEFAULT_OPTIONS,
  type Incident,
  type OutputRates,
  type SimulationOptions,
  UNKNOWN_REPLIES,
} from '../../sim/receiver/options.js';
import type { OutletChoice } from '../../sim/receiver/outlets.js';
import { runLive, writeLog } from '../../sim/receiver/run.js';
import { MS_PER_DAY, SECONDS_PER_DAY } from '../../support/units.js';
import { examples, integerBetween, numberBetween } from '../arguments.js';
import { createLog } from '../../service/log.js';
import {
  baudRate,
  moreIncidents,
  outputRates,
  serialAddress,
  serialNumber,
  startPosition,
  tcpAddress,
  utcMs,
} from '../simulate/arguments.js';
import { stopSignal } from '../stop-signal.js';

type PassedOn =
  'model' | 'serialNumber' | 'unknownReply' | 'lostFix' | 'saved' | 'geneqRmc' | 'baud' | 'serialTiming';

interface Flags extends OutletChoice, Partial<Pick<SimulationOptions, PassedOn>> {
  readonly at?: Incident[];
  readonly lineLimit?: number;
  readonly separation?: number;
  readonly duration?: number;
  readonly outputs?: OutputRates;
  readonly maxRate?: string;
  readonly heading: boolean;
  readonly beacon?: true;
  readonly rtk?: true;
  readonly position?: ReturnType<typeof startPosition>;
  readonly start?: number;
  readonly leapSecond?: true;
  readonly mountingError?: number;
  readonly leeway?: number;
  readonly seed?: number;
}

const SUBSCRIPTIONS_HZ = [1, 2, 5, 10, 20, 50];

export function register(program: Command): void {
  program
    .command('simulate')
    .summary('Act as a Hemisphere satellite compass on a moving boat')
    .description(
      'Acts as a Hemisphere satellite compass on a boat that motors round a figure of eight, and obeys receiver commands. ' +
        'It writes to standard output and reads commands from standard input, unless --tcp or --device is given.',
    )
    .addOption(
      new Option('--tcp <[HOST:]PORT>', 'serve TCP, on 127.0.0.1 unless a host is given')
        .argParser(tcpAddress)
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
    .addOption(new Option('--model <MODEL>', 'the receiver to act as (default: vega)').choices(MODEL_NAMES))
    .addOption(
      new Option('--unknown-reply <KIND>', 'the answer to an unknown command (default: error)').choices(
        UNKNOWN_REPLIES,
      ),
    )
    .addOption(
      new Option('--lost-fix <KIND>', 'what is sent without a fix (default: by the model)').choices(
        LOST_FIX_OUTPUTS,
      ),
    )
    .option(
      '--at <SECONDS:INCIDENT>',
      'lose-fix, coast, lose-heading, go-deaf, reboot or recover; may be repeated',
      moreIncidents,
    )
    .option('--saved <COMMAND...>', 'settings that are saved in the receiver, such as JATT,NEGTILT,YES')
    .option('--serial-number <TEXT>', 'pass for the real receiver with this serial number', serialNumber)
    .option('--baud <RATE>', "the rate of the receiver's port (default: 19200)", baudRate)
    .option('--serial-timing', 'send HDT first, and give each message its time on the wire')
    .option('--line-limit <RATE>', 'damage bytes above this baud rate', baudRate)
    .option('--separation <METRES>', 'the true distance between the antennas', numberBetween(0.1, 100))
    .option('--geneq-rmc', "put Geneq's extra comma in a void RMC")
    .option('--no-heading', 'be a receiver with one antenna')
    .option('--beacon', 'have a beacon module')
    .option('--rtk', 'be activated for RTK')
    .option('--position <LAT,LON>', 'where the voyage starts, in degrees (default: Kiel Bay)', startPosition)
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
        'simulate --tcp 10110 --model vector-2005 --baud 9600 --serial-timing --at 60:lose-fix',
        'simulate --device /dev/ttyUSB0@38400',
        'simulate --duration 3600 --outputs GPGGA=10,GPVTG=10,GPHDT=10,GPZDA=1,Bin1=1 > hour.log',
        'simulate --duration 10 --start 2026-12-31T23:59:55 --leap-second --position=-16.8,179.999',
      ),
    )
    .action(simulate);
}

function simulationOptions(flags: Flags, defaultStartUtcMs: number): Partial<SimulationOptions> {
  const startUtcMs = flags.start ?? defaultStartUtcMs;
  const fastestHz = Math.max(DEFAULT_OPTIONS.maxRateHz, ...Object.values(flags.outputs ?? {}));
  const { model = DEFAULT_OPTIONS.model, unknownReply, lostFix, saved, geneqRmc, baud, serialTiming } = flags;
  return {
    model,
    unknownReply,
    lostFix,
    saved,
    geneqRmc,
    baud,
    serialTiming,
    serialNumber: flags.serialNumber ?? SIMULATED_SERIAL_PREFIX + MODELS[model].serialNumber,
    incidents: flags.at,
    lineLimitBaud: flags.lineLimit,
    antennaSeparationM: flags.separation,
    ...flags.position,
    startUtcMs,
    leapSecondAtUtcMs: flags.leapSecond ? (Math.floor(startUtcMs / MS_PER_DAY) + 1) * MS_PER_DAY : null,
    outputs: flags.outputs,
    maxRateHz: flags.maxRate ? Number(flags.maxRate) : SUBSCRIPTIONS_HZ.find((rateHz) => rateHz >= fastestHz),
    hasHeading: flags.heading,
    hasBeacon: flags.beacon,
    hasRtk: flags.rtk,
    mountingErrorDeg: flags.mountingError,
    leewayDeg: flags.leeway,
    seed: flags.seed,
  };
}

function simulate(flags: Flags): Promise<void> {
  const { duration, tcp, device } = flags;
  return duration === undefined
    ? runLive(simulationOptions(flags, Date.now()), { tcp, device }, stopSignal(), createLog())
    : writeLog(simulationOptions(flags, DEFAULT_OPTIONS.startUtcMs), duration);
}
