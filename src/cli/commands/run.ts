import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import { type Config, NO_CORRECTIONS, UNASSIGNED_MANUFACTURER } from '../../bridge/config/config.js';
import { isComparing } from '../../bridge/config/watching.js';
import { loadMakerNames } from '../../service/maker-names.js';
import { UsageError } from '../../support/errors.js';
import { BUS_FORMS, parseBusSpec, parseReceiverSpec, RECEIVER_FORMS } from '../../links/spec.js';
import { DESTINATION_FORMS } from '../../links/servers/destination.js';
import { Recorder } from '../../logs/recording/recorder.js';
import { HIGHEST_ADDRESS } from '../../n2k/frame.js';
import type { Notify } from '../../support/notice.js';
import { CONTROL_LEVELS, type ControlLevel } from '../../receiver/commands/control-level.js';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { wantedPgns } from '../../bridge/wanted-pgns.js';
import { openStateDirectory } from '../../service/state-directory.js';
import { examples, integerBetween } from '../arguments.js';
import { loadConfig, withHomeDirectory } from '../../service/config-file.js';
import { createLog } from '../../service/log.js';
import { hasFalsePositions, prepareLinks } from '../../service/open-links.js';
import { serve } from '../serve.js';
import { stopSignal } from '../stop-signal.js';

interface RunOptions {
  readonly receiver?: string;
  readonly bus?: string;
  readonly config?: string;
  readonly stateDir?: string;
  readonly address?: number;
  readonly passive?: boolean;
  readonly trace?: boolean;
  readonly alerts?: boolean;
  readonly receiverBaud?: string;
  readonly corrections?: string;
  readonly control?: ControlLevel;
  readonly record?: string;
  readonly web?: string;
  readonly nmea0183?: readonly string[];
  readonly ydraw?: readonly string[];
}

const another = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function register(program: Command): void {
  program
    .command('run')
    .description('Be a GNSS and heading source on the bus')
    .option('--receiver <SRC>', RECEIVER_FORMS)
    .option('--bus <BUS>', BUS_FORMS)
    .option('--config <FILE>', 'TOML configuration; these options override it')
    .option('--state-dir <DIR>', 'where the address, NAME and settings made from the bus are kept')
    .option('--address <N>', 'the address to claim first', integerBetween(0, HIGHEST_ADDRESS))
    .option('--record <DIR>', 'record all traffic here, deleting the oldest past a size limit')
    .addOption(
      new Option('--receiver-baud <N>', "raise the receiver's serial port to this rate, unsaved").choices(
        BAUD_RATES.map(String),
      ),
    )
    .option(
      '--corrections <FROM>',
      'pass corrections to the receiver, from ntrip[s]://[USER:PASSWORD@]HOST[:PORT]/MOUNT, tcp://HOST:PORT or DEVICE@BAUD',
    )
    .option('--alerts', 'raise alerts on the displays, and compare our data with other sources')
    .option('--trace', 'log each command to the receiver, each reply, and what was concluded')
    .option('--passive', 'write nothing to the receiver')
    .addOption(
      new Option('--control <LEVEL>', 'what the bus may change (default: tuning)').choices(CONTROL_LEVELS),
    )
    .option('--web <[HOST:]PORT>', "serve the installer's page; to this computer alone unless HOST is given")
    .option(
      '--nmea0183 <DEST>',
      `send NMEA 0183, to ${DESTINATION_FORMS}; add ,RMC,HDT=5 to choose sentences and Hz; may be repeated`,
      another,
    )
    .option(
      '--ydraw <DEST>',
      'serve all frames of the bus, read-only, as Yacht Devices RAW; may be repeated',
      another,
    )
    .addHelpText(
      'after',
      examples(
        'run --receiver /dev/ttyUSB0@19200 --bus can0',
        'run --receiver /dev/ttyUSB0 --bus slcan:/dev/ttyACM0 --control standard',
        'run --receiver /dev/ttyUSB0 --bus can0 --web 0.0.0.0:8080',
        'run --receiver /dev/ttyUSB0 --bus can0 --nmea0183 0.0.0.0:10110 --nmea0183 /dev/ttyUSB1@4800',
        'run --receiver /dev/ttyUSB0 --bus can0 --corrections /dev/ttyUSB1@9600',
        'run --receiver sim --bus -',
        'run --config /etc/gnss2n2k.toml',
      ),
    )
    .action(run);
}

function withOptions(config: Config, options: RunOptions): Config {
  const corrections = config.corrections ?? NO_CORRECTIONS;
  return {
    ...config,
    receiver: options.receiver ?? config.receiver,
    bus: options.bus ?? config.bus,
    stateDirectory: options.stateDir ?? config.stateDirectory,
    passive: options.passive ?? config.passive,
    trace: options.trace ?? config.trace,
    receiverBaud: options.receiverBaud === undefined ? config.receiverBaud : Number(options.receiverBaud),
    corrections: { ...corrections, from: options.corrections ?? corrections.from },
    control: options.control ?? config.control,
    recordDirectory: options.record ?? config.recordDirectory,
    web: options.web ?? config.web,
    nmea0183: options.nmea0183 ?? config.nmea0183,
    ydraw: options.ydraw ?? config.ydraw,
    alerts: options.alerts ? { enabled: true, off: config.alerts?.off ?? [] } : config.alerts,
    device: { ...config.device, address: options.address ?? config.device.address },
  };
}

function required(value: string | null, name: string, forms: string): string {
  if (value !== null) return value;
  throw new UsageError(`No ${name} is given. Add --${name}, or "${name}" in the configuration: ${forms}.`);
}

function warnOfForeignCode({ device }: Config, notify: Notify): void {
  if (device.manufacturerCode !== UNASSIGNED_MANUFACTURER) {
    const text = `Using manufacturer code ${device.manufacturerCode}. Use only a code that was assigned to you.`;
    notify({ level: 'warning', topic: 'configuration', text });
  }
}

async function run(options: RunOptions): Promise<void> {
  const stopped = stopSignal();
  const config = withHomeDirectory(withOptions(await loadConfig(options.config), options));
  const receiver = parseReceiverSpec(required(config.receiver, 'receiver', RECEIVER_FORMS));
  const links = await prepareLinks(receiver, parseBusSpec(required(config.bus, 'bus', BUS_FORMS)));
  const notify = createLog();
  const corrections =
    typeof config.corrections?.from === 'string'
      ? (await import('../../service/corrections.js')).prepareCorrections(
          config,
          config.corrections,
          receiver,
          notify,
        )
      : null;
  warnOfForeignCode(config, notify);
  const stored = await openStateDirectory(
    corrections?.config ?? { ...config, corrections: NO_CORRECTIONS },
    notify,
  );

  const setup = {
    ...stored.setup,
    seed: Math.floor(Math.random() * 2 ** 31),
    hasFalsePositions: hasFalsePositions(receiver),
    makerNames: isComparing(config) ? await loadMakerNames() : undefined,
  };
  const openBus: typeof links.openBus = (events) =>
    links.openBus({ ...events, wantedPgns: wantedPgns(setup) });
  const { recordDirectory, recordLimitMb } = config;
  const recorder =
    recordDirectory === null ? undefined : new Recorder(recordDirectory, recordLimitMb * 1e6, notify);
  try {
    await serve(
      {
        ...links,
        openBus,
        openCorrections: corrections?.openCorrections,
        setup,
        recorder,
        notify,
        saveState: stored.save,
        tokenPath: stored.tokenPath,
        channelDirectory: stored.tokenPath && dirname(stored.tokenPath),
      },
      (live) => {
        stored.watch(live.report);
        return stopped;
      },
    );
  } finally {
    await Promise.all([stored.close(), recorder?.close()]);
  }
}
