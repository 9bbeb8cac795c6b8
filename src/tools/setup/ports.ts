import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { iKonvert } from '../../formats/ikonvert.js';
import { ngt1 } from '../../formats/ngt1.js';
import { ydRaw } from '../../formats/ydraw.js';
import { orNull } from '../../links/fault.js';
import { loadSerialBinding } from '../../links/native.js';
import { SerialStream } from '../../links/serial/serial-stream.js';
import type { SerialAddress } from '../../links/spec.js';
import { detectBusFormat } from '../../logs/bus/detect.js';
import { openReceiverClient } from '../../service/receiver-client.js';
import { gatherPort } from '../doctor/gather/machine.js';
import { gatherReception } from '../doctor/gather/receiver.js';
import { waitFor } from '../send/conversation.js';

/** What a port has on it, as far as can be told. */
export interface Hearing {
  /** `navigation` is any talker of positions or headings: a plotter or an autopilot may be one. */
  readonly kind: 'hemisphere' | 'navigation' | 'other' | 'silent';
  readonly baud: number | null;
}

const HEMISPHERE_ONLY = /^(PSAT,|Bin\d|RD1$)/;
const NAVIGATION = /^(GGA|GNS|GLL|RMC|HDT|THS)$/;
/** Long enough to hear each 1 Hz message. */
const LISTEN_MS = 1300;
/** Long enough to ask at every baud rate twice. */
const ASK_MS = 16_000;

const GATEWAYS_BY_USB_NAME = [
  [/CANable|CANtact|CANUSB|USBtin/i, 'slcan'],
  [/NG[TX]-1/i, 'actisense'],
  [/iKonvert/i, 'ikonvert'],
  [/YDNU/i, 'ydraw'],
] as const;
const GATEWAYS_BY_FORMAT = new Map([
  [ngt1.name, 'actisense'],
  [iKonvert.name, 'ikonvert'],
  [ydRaw.name, 'ydraw'],
]);
const GATEWAY_BAUDS = [115_200, 230_400];

/** The name that stays with an adapter, where it has one. */
export function stableName(path: string): string {
  return path.startsWith('/dev/serial/') ? path : (gatherPort(path).stablePath ?? path);
}

export function isSamePort(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => orNull(() => realpathSync(path)) ?? path);
  return first === second;
}

export function isHeldByBridge(path: string): boolean {
  return gatherPort(path).holders.some(({ name }) => name === 'gnss2n2k');
}

/** Why a port must not be opened; null when it may be. */
export function obstacleOn(path: string): string | null {
  const { exists, isConsole, isPermitted, holders } = gatherPort(path);
  if (!exists) return 'does not exist';
  if (isConsole) return "is the system's console";
  if (!isPermitted) return 'may not be opened by this user';
  return holders[0] === undefined ? null : `is in use by ${holders[0].name}`;
}

/** Writes nothing. */
export async function listenTo(address: SerialAddress): Promise<Hearing> {
  const reception = await gatherReception({ ...address, kind: 'serial' }, LISTEN_MS);
  if (reception.kind === 'unreachable' || !reception.hadBytes) return { kind: 'silent', baud: null };
  const sends = (pattern: RegExp): boolean =>
    [...reception.countsByType.keys()].some((type) => pattern.test(type));
  const kind = sends(HEMISPHERE_ONLY) ? 'hemisphere' : sends(NAVIGATION) ? 'navigation' : 'other';
  return { kind, baud: reception.foundBaud };
}

/** Writes `$JI`, which changes nothing in a receiver. Only an answer counts as `hemisphere`. */
export async function askPort(address: SerialAddress): Promise<Hearing> {
  const client = await openReceiverClient({ ...address, kind: 'serial' }, { contactOnly: true }, () => {});
  const hearing = await waitFor((): Hearing | null => {
    const { phase, baud } = client.session.status();
    if (phase === 'ready') return { kind: 'hemisphere', baud };
    return phase === 'unanswered' ? { kind: 'other', baud } : null;
  }, ASK_MS);
  const { phase, baud } = client.session.status();
  await client.close();
  return hearing ?? (phase === 'identifying' ? { kind: 'other', baud } : { kind: 'silent', baud: null });
}

async function sample(path: string, baud: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  const stream = await SerialStream.open(loadSerialBinding(), path, baud).catch(() => null);
  if (stream === null) return Buffer.alloc(0);
  stream.start(
    (bytes) => chunks.push(bytes),
    () => {},
  );
  await sleep(LISTEN_MS);
  await stream.close('discard');
  return Buffer.concat(chunks);
}

/** The `bus` for a gateway that is known by its USB name or by what it sends. Writes nothing. */
export async function findGateway(path: string): Promise<string | null> {
  const name = stableName(path);
  const named = GATEWAYS_BY_USB_NAME.find(([pattern]) => pattern.test(name));
  if (named !== undefined) return `${named[1]}:${name}`;
  for (const baud of GATEWAY_BAUDS) {
    const bytes = await sample(path, baud);
    // Off the bus, an iKonvert sends only its status.
    const format = bytes.includes('$PDGY,') ? iKonvert : detectBusFormat(bytes);
    const scheme = GATEWAYS_BY_FORMAT.get(format?.name ?? '');
    if (scheme !== undefined) return `${scheme}:${name}@${baud}`;
  }
  return null;
}
