import type { Command } from 'commander';
import { UsageError } from '../../support/errors.js';
import { parseBusSpec } from '../../links/spec.js';
import { HIGHEST_PGN } from '../../formats/common/record.js';
import { PLAIN_INTERVAL_SECONDS, SCREEN_INTERVAL_SECONDS, watchBus } from '../../tools/monitor/watch-bus.js';
import { HIGHEST_ADDRESS } from '../../n2k/frame.js';
import { isLiveBus, LIVE_BUS_FORMS } from '../../service/bus-client.js';
import { examples, integerBetween, listOf, numberBetween } from '../arguments.js';
import { createLog } from '../../service/log.js';
import { stopSignal } from '../stop-signal.js';

interface Options {
  readonly bus: string;
  readonly listenOnly?: boolean;
  readonly source?: number[];
  readonly pgn?: number[];
  readonly interval?: number;
  readonly duration?: number;
  readonly json?: boolean;
}

function monitor(options: Options): Promise<void> {
  const spec = parseBusSpec(options.bus);
  if (!isLiveBus(spec))
    throw new UsageError(`monitor needs a live bus: ${LIVE_BUS_FORMS}. For a log, use check or decode.`);
  return watchBus({
    spec,
    name: options.bus,
    listenOnly: options.listenOnly ?? false,
    json: options.json ?? false,
    sources: options.source,
    pgns: options.pgn,
    intervalSeconds: options.interval,
    durationSeconds: options.duration,
    stopped: stopSignal(),
    notify: createLog(),
  });
}

export function register(program: Command): void {
  program
    .command('monitor')
    .description('Show the devices on a bus, with their PGNs, rates and last values')
    .requiredOption('--bus <BUS>', LIVE_BUS_FORMS)
    .option('--listen-only', 'transmit nothing; devices stay unnamed until another node asks them')
    .option('--source <ADDRESSES>', 'show only these devices', listOf(integerBetween(0, HIGHEST_ADDRESS)))
    .option('--pgn <NUMBERS>', 'show only these PGNs', listOf(integerBetween(0, HIGHEST_PGN)))
    .option(
      '--interval <SECONDS>',
      `time between tables (default: ${SCREEN_INTERVAL_SECONDS} on a terminal, else ${PLAIN_INTERVAL_SECONDS})`,
      numberBetween(0.1, 3600),
    )
    .option(
      '--duration <SECONDS>',
      'stop after this long, and print the last table',
      numberBetween(0.1, 86_400),
    )
    .option('--json', 'print each table as one line of JSON')
    .addHelpText(
      'after',
      examples(
        'monitor --bus can0',
        'monitor --bus slcan:/dev/ttyACM0 --listen-only --pgn 129025,127250',
        'monitor --bus can0 --duration 10 > devices.txt',
      ),
    )
    .action(monitor);
}
