import { monotonicMs } from '../../links/host-clock.js';
import { loadBusDecoder } from '../../logs/bus/decoder.js';
import { plural } from '../../support/figures.js';
import type { Notify } from '../../support/notice.js';
import { printable } from '../../support/text.js';
import { BusClient, type LiveBusSpec } from '../../service/bus-client.js';
import { deviceLines } from './device-lines.js';
import { LiveScreen } from './live-screen.js';
import { type DeviceSnapshot, type SnapshotFilter, snapshotOf } from './snapshot.js';

export const SCREEN_INTERVAL_SECONDS = 0.5;
export const PLAIN_INTERVAL_SECONDS = 2;

export interface WatchOptions extends SnapshotFilter {
  readonly spec: LiveBusSpec;
  /** The bus as the user wrote it. */
  readonly name: string;
  readonly listenOnly: boolean;
  readonly json: boolean;
  readonly intervalSeconds?: number;
  readonly durationSeconds?: number;
  readonly stopped: Promise<void>;
  /** Takes the notices, unless the screen shows them. */
  readonly notify: Notify;
}

function printTable(title: string, devices: DeviceSnapshot[], json: boolean): void {
  const time = new Date().toISOString();
  const lines = json
    ? [JSON.stringify({ version: 1, time, devices })]
    : [`${time.slice(0, 19)}Z  ${title}`, ...deviceLines(devices).map(({ text }) => text), ''];
  process.stdout.write(`${lines.join('\n')}\n`);
}

/** Shows the devices of a bus again and again: in place on a terminal, and elsewhere table after table. */
export async function watchBus(options: WatchOptions): Promise<void> {
  const { listenOnly, json, durationSeconds } = options;
  const hasScreen = process.stdout.isTTY && !json && process.env.TERM !== 'dumb';
  let trouble = '';
  const showTrouble: Notify = ({ level, topic, text }) =>
    (trouble = level === 'info' ? '' : printable(`${topic}: ${text}`));
  let quit = (): void => {};
  const finished = Promise.race([options.stopped, new Promise<void>((resolve) => (quit = resolve))]);
  const decoder = await loadBusDecoder();
  const client = await BusClient.open(
    options.spec,
    hasScreen ? showTrouble : options.notify,
    listenOnly ? 'listen' : 'survey',
  );

  const look = (): [title: string, devices: DeviceSnapshot[]] => {
    const devices = snapshotOf(client.devices(), decoder, monotonicMs(), options);
    const role =
      listenOnly || client.sending?.state === 'listener'
        ? 'listening only'
        : client.address === null
          ? 'no address yet'
          : `as address ${client.address}`;
    return [`${printable(options.name)}, ${role}: ${plural(devices.length, 'device')}`, devices];
  };
  const screen = hasScreen ? new LiveScreen(quit) : null;
  const refresh = (): void => {
    // A reader that has fallen behind gets a fresh table later, not a backlog.
    if (process.stdout.writableNeedDrain) return;
    const [title, devices] = look();
    if (screen) screen.show(title, deviceLines(devices), trouble);
    else printTable(title, devices, json);
  };
  if (screen) refresh();
  const intervalSeconds =
    options.intervalSeconds ??
    (screen ? SCREEN_INTERVAL_SECONDS : durationSeconds === undefined ? PLAIN_INTERVAL_SECONDS : null);
  const ticker = intervalSeconds === null ? undefined : setInterval(refresh, intervalSeconds * 1000);
  const deadline = durationSeconds === undefined ? undefined : setTimeout(quit, durationSeconds * 1000);

  await finished;
  clearInterval(ticker);
  clearTimeout(deadline);
  screen?.close();
  printTable(...look(), json);
  await client.close();
}
