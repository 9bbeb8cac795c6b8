import { setTimeout as sleep } from 'node:timers/promises';
import { decode, gnssPositionPgn, positionRapidPgn } from '../../../pgn/index.js';
import { monotonicMs } from '../../links/host-clock.js';
import type { N2kMessage } from '../../n2k/frame.js';
import { BusClient, type LiveBusSpec } from '../../service/bus-client.js';
import { UserError } from '../../support/errors.js';
import type { Dialogue } from './dialogue.js';

/** What is needed here of the status that the bridge's page gives. */
export interface BridgeStatus {
  readonly ok: boolean;
  readonly chain: readonly {
    readonly name: string;
    readonly state: 'ok' | 'warning' | 'fault';
    readonly summary: string;
    readonly advice: string | null;
  }[];
  readonly receiver: { readonly phase: string; readonly baud: number | null };
  readonly address: number | null;
  readonly navigation: { readonly latitudeDeg: number | null; readonly longitudeDeg: number | null };
  readonly pgns: readonly { readonly pgn: number; readonly state: string }[];
  readonly devices: readonly unknown[];
}

export interface Watched {
  readonly bus: LiveBusSpec;
  /** Null while the page does not answer. */
  status(): Promise<BridgeStatus | null>;
  hasFailed(): boolean;
}

const POLL_MS = 500;
/** A bridge that has just started has every fault for a moment. */
const QUIET_MS = 10_000;
const POSITION_PGNS = [positionRapidPgn, gnssPositionPgn];

function hasPosition({ pgn, data }: N2kMessage): boolean {
  const definition = POSITION_PGNS.find((each) => each.pgn === pgn);
  return definition !== undefined && typeof decode(definition, data).latitudeDeg === 'number';
}

/** A gateway's port is the bridge's alone, so the evidence is that the bridge hears others and has no fault. */
function passesGateway({ ok, pgns, devices }: BridgeStatus): boolean {
  const isSent = pgns.some(
    ({ pgn, state }) => state === 'live' && POSITION_PGNS.some((each) => each.pgn === pgn),
  );
  return ok && isSent && devices.length > 0;
}

function remarks(status: BridgeStatus | null, ...states: string[]): string[] {
  if (status === null) return ['  The bridge does not answer. Read its log: journalctl --unit gnss2n2k'];
  return status.chain
    .filter(({ state }) => states.includes(state))
    .map(({ name, summary, advice }) => `  ${name}: ${advice ?? summary}`);
}

/** Whether the bridge's own position reached the bus in time. Another receiver's on the same bus does not count. */
export async function awaitPosition(watched: Watched, waitMs: number, dialogue: Dialogue): Promise<boolean> {
  const { bus } = watched;
  const sources = new Set<number>();
  const client = bus.kind === 'socketcan' ? await BusClient.open(bus, () => {}, 'listen') : null;
  if (client !== null)
    client.onMessage = (message): void => void (hasPosition(message) && sources.add(message.src));
  dialogue.say(`Waiting up to ${waitMs / 1000} s for a position on the bus.`);
  const startMs = monotonicMs();
  const said = new Set<string>();
  let address: number | null = null;
  try {
    for (;;) {
      const status = await watched.status();
      // What came from this address before the bridge had it was another device's.
      if (status?.address !== address) sources.clear();
      address = status?.address ?? null;
      const { latitudeDeg = null, longitudeDeg = null } = status?.navigation ?? {};
      const isOnBus =
        status !== null && (client === null ? passesGateway(status) : sources.has(address ?? NaN));
      if (isOnBus && latitudeDeg !== null && longitudeDeg !== null) {
        const position = `${degrees(latitudeDeg, 'N', 'S')} ${degrees(longitudeDeg, 'E', 'W')}`;
        dialogue.say(`The position ${position} is on the bus, from address ${address}.`);
        dialogue.say(...remarks(status, 'warning', 'fault'));
        return true;
      }
      if (watched.hasFailed())
        throw new UserError('The service has stopped. Read its log: journalctl --unit gnss2n2k');
      const elapsedMs = monotonicMs() - startMs;
      if (elapsedMs >= waitMs) {
        dialogue.say('No position was seen on the bus.', ...remarks(status, 'warning', 'fault'));
        return false;
      }
      const [remark] = elapsedMs < QUIET_MS || status === null ? [] : remarks(status, 'fault');
      if (remark !== undefined && !said.has(remark)) dialogue.say(remark);
      if (remark !== undefined) said.add(remark);
      await sleep(POLL_MS);
    }
  } finally {
    await client?.close();
  }
}

function degrees(value: number, positive: string, negative: string): string {
  return `${Math.abs(value).toFixed(5)}° ${value < 0 ? negative : positive}`;
}
