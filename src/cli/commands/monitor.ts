import type { Command } from 'commander';
import { monotonicMs } from '../../clock/real-time.js';
import { UsageError } from '../../errors.js';
import { parseBusSpec } from '../../links/spec.js';
import { loadBusDecoder } from '../../logs/bus/decoder.js';
import { HIGHEST_PGN } from '../../logs/bus/record.js';
import { deviceLines } from '../../monitor/device-lines.js';
import { LiveScreen } from '../../monitor/live-screen.js';
import { type DeviceSnapshot, snapshotOf } from '../../monitor/snapshot.js';
import { HIGHEST_ADDRESS } from '../../n2k/frame.js';
import type { Notify } from '../../notice.js';
import { printable } from '../../text.js';
import { examples, integerBetween, numberBetween } from '../arguments.js';
import { BusVisit } from '../bus-visit.js';
import { listOf } from '../list-argument.js';
import { createLog } from '../log.js';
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

const LIVE_FORMS = 'can0 (any SocketCAN name), slcan:DEVICE or ydraw://HOST:PORT';
const LIVE_INTERVAL_SECONDS = 0.5;
const PLAIN_INTERVAL_SECONDS = 2;

function printTable(title: string, devices: DeviceSnapshot[], json = false): void {
  const time = new Date().toISOString();
  const lines = json
    ? [JSON.stringify({ version: 1, time, devices })]
    : [`${time.slice(0, 19)}Z  ${title}`, ...deviceLines(devices).map(({ text }) => text), ''];
  process.stdout.write(`${lines.join('\n')}\n`);
}

async function monitor(options: Options): Promise<void> {
  const { bus, listenOnly, json, duration } = options;
  const spec = parseBusSpec(bus);
  if (spec.kind === 'sim' || spec.kind === 'file' || spec.kind === 'stdout') {
    throw new UsageError(`monitor needs a live bus: ${LIVE_FORMS}. For a log, use check or decode.`);
  }
  const isLive = process.stdout.isTTY && !json && process.env.TERM !== 'dumb';
  let trouble = '';
  const showTrouble: Notify = ({ level, topic, text }) =>
    (trouble = level === 'info' ? '' : printable(`${topic}: ${text}`));
  let quit = (): void => {};
  const finished = Promise.race([stopSignal(), new Promise<void>((resolve) => (quit = resolve))]);
  const decoder = await loadBusDecoder();
  const visit = await BusVisit.open(
    spec,
    isLive ? showTrouble : createLog(),
    listenOnly ? 'listen' : 'survey',
  );

  const look = (): [title: string, devices: DeviceSnapshot[]] => {
    const devices = snapshotOf(visit.devices(), decoder, monotonicMs(), {
      sources: options.source,
      pgns: options.pgn,
    });
    const role = listenOnly
      ? 'listening only'
      : visit.address === null
        ? 'no address yet'
        : `as address ${visit.address}`;
    return [
      `${printable(bus)}, ${role}: ${devices.length} device${devices.length === 1 ? '' : 's'}`,
      devices,
    ];
  };
  const screen = isLive ? new LiveScreen(quit) : null;
  const refresh = (): void => {
    // A reader that has fallen behind gets a fresh table later, not a backlog.
    if (process.stdout.writableNeedDrain) return;
    const [title, devices] = look();
    if (screen) screen.show(title, deviceLines(devices), trouble);
    else printTable(title, devices, json);
  };
  if (screen) refresh();
  const intervalSeconds =
    options.interval ??
    (screen ? LIVE_INTERVAL_SECONDS : duration === undefined ? PLAIN_INTERVAL_SECONDS : null);
  const ticker = intervalSeconds === null ? undefined : setInterval(refresh, intervalSeconds * 1000);
  const deadline = duration === undefined ? undefined : setTimeout(quit, duration * 1000);

  await finished;
  clearInterval(ticker);
  clearTimeout(deadline);
  screen?.close();
  printTable(...look(), json);
  await visit.close();
}

export function register(program: Command): void {
  program
    .command('monitor')
    .description('show the devices on a bus, with their PGNs, rates and last values')
    .requiredOption('--bus <bus>', LIVE_FORMS)
    .option('--listen-only', 'transmit nothing; devices stay unnamed until another node asks them')
    .option('--source <addresses>', 'show only these devices', listOf(integerBetween(0, HIGHEST_ADDRESS)))
    .option('--pgn <numbers>', 'show only these PGNs', listOf(integerBetween(0, HIGHEST_PGN)))
    .option(
      '--interval <seconds>',
      `time between tables (default: ${LIVE_INTERVAL_SECONDS} on a terminal, else ${PLAIN_INTERVAL_SECONDS})`,
      numberBetween(0.1, 3600),
    )
    .option(
      '--duration <seconds>',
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
