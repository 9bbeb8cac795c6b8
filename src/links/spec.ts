import { existsSync, statSync } from 'node:fs';
import { UsageError } from '../support/errors.js';
import { readInterfaceState } from './socketcan/interface.js';

export interface SerialAddress {
  readonly path: string;
  readonly baud: number | null;
}

export interface NetworkAddress {
  readonly host: string;
  readonly port: number;
}

export type ReceiverSpec =
  | ({ readonly kind: 'serial' } & SerialAddress)
  | ({ readonly kind: 'tcp' } & NetworkAddress)
  | { readonly kind: 'udp'; readonly host: string | null; readonly port: number }
  | { readonly kind: 'stdin' }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'sim' };

export type GatewaySpec =
  | ({ readonly kind: 'slcan' | 'ydraw-serial' | 'actisense' | 'ikonvert' } & SerialAddress)
  | ({ readonly kind: 'ydraw' } & NetworkAddress);

export type BusSpec =
  | { readonly kind: 'socketcan'; readonly name: string }
  | GatewaySpec
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'stdout' }
  | { readonly kind: 'sim' };

export const RECEIVER_FORMS =
  '/dev/ttyUSB0[@BAUD], COM3[@BAUD], tcp://HOST:PORT, udp://[HOST]:PORT, a log file, - (standard input) or sim';
export const GATEWAY_FORMS =
  'slcan:DEVICE[@BAUD], ydraw://HOST:PORT, ydraw:DEVICE, actisense:DEVICE[@BAUD], ikonvert:DEVICE (to listen)';
export const BUS_FORMS = `a SocketCAN name such as can0, ${GATEWAY_FORMS}, file:PATH, - (standard output) or sim`;

const LOWEST_BAUD = 300;
const HIGHEST_BAUD = 4_000_000;
// Two letters at least, so that C:\logs is a path.
const SCHEME = /^([a-z][a-z0-9+-]+):(\/\/)?(.*)$/is;
const HOST_AND_PORT = /^(?:\[([0-9a-f:.]+(?:%[\w.-]+)?)\]|([\w.-]*)):(\d+)\/?$/i;
const SERIAL_NAME = /^(?:\/dev\/(?!shm\/|fd\/|null$)|(?:\\\\\.\\)?COM\d+(?:@|$))/i;
const INTERFACE_NAME = /^\w[\w.-]{0,14}$/;

export type Refuse = (problem: string) => UsageError;

export function parseReceiverSpec(text: string): ReceiverSpec {
  const refuse: Refuse = (problem) =>
    new UsageError(`"${text}" is not a receiver: ${problem}. Give ${RECEIVER_FORMS}.`);
  if (text === '-' || text === '/dev/stdin') return { kind: 'stdin' };
  if (text === 'sim') return { kind: 'sim' };
  if (text === '') throw refuse('it is empty');
  if (/^com\d+[:, ]/i.test(text))
    throw refuse(`the baud rate follows an @, as in ${text.replace(/[:, ]+/, '@')}`);
  const existing = kindOfPath(text);
  if (existing === 'file') return { kind: 'file', path: text };
  if (text.toLowerCase() === 'sim') return { kind: 'sim' };
  const [, scheme = '', slashes, rest = ''] = SCHEME.exec(text) ?? [];
  switch (scheme.toLowerCase()) {
    case 'tcp':
      return { kind: 'tcp', ...parseRemote(rest, refuse) };
    case 'udp':
      return { kind: 'udp', ...parseHostAndPort(rest, refuse) };
  }
  if (existing === null && (slashes !== undefined || HOST_AND_PORT.test(text)))
    throw refuse('a network address starts with tcp:// or udp://');
  if (SERIAL_NAME.test(text) || existing === 'device' || /@\d+$/.test(text))
    return { kind: 'serial', ...parseSerial(text, refuse) };
  return { kind: 'file', path: text };
}

export function parseBusSpec(text: string): BusSpec {
  const refuse: Refuse = (problem) =>
    new UsageError(`"${text}" is not a bus: ${problem}. Give ${BUS_FORMS}.`);
  if (text === '-') return { kind: 'stdout' };
  if (text.toLowerCase() === 'sim') return { kind: 'sim' };
  const [, scheme = '', slashes, rest = ''] = SCHEME.exec(text) ?? [];
  const kind = scheme.toLowerCase();
  switch (kind) {
    case 'slcan':
    case 'actisense':
    case 'ikonvert':
      return { kind, ...parseSerial(rest, refuse) };
    case 'ydraw':
      return SERIAL_NAME.test(rest) || (slashes === undefined && /^$|[/\\]./.test(rest))
        ? { kind: 'ydraw-serial', ...parseSerial(rest, refuse) }
        : { kind, ...parseRemote(rest, refuse) };
    case 'file':
      if (rest === '') throw refuse('the path is missing');
      return { kind: 'file', path: rest };
  }
  const [, usualName] = /^(?:\/dev\/)?((?:v|sl)?can\d+)$/.exec(text.toLowerCase()) ?? [];
  if (usualName !== undefined && usualName !== text && readInterfaceState(text).kind === 'absent')
    throw refuse(`the interface is written ${usualName}`);
  if (SERIAL_NAME.test(text))
    throw refuse(
      `for a serial adapter write slcan:${text}, and for a gateway put ydraw:, actisense: or ikonvert: before it`,
    );
  if (scheme === '' && /[/\\]|\.(?:log|txt|raw)$/.test(text)) throw refuse(`for a file write file:${text}`);
  if (!INTERFACE_NAME.test(text)) throw refuse('it is neither an interface name nor a known gateway');
  return { kind: 'socketcan', name: text };
}

export function hostAndPort({ host, port }: NetworkAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

function kindOfPath(path: string): 'file' | 'device' | null {
  // On Windows, looking at COM3 opens the port.
  if (SERIAL_NAME.test(path)) return null;
  try {
    return statSync(path).isCharacterDevice() && path !== '/dev/null' ? 'device' : 'file';
  } catch {
    return null;
  }
}

/** Mends the case of a usual name, and a baud rate after another mark than @. */
function likelyPort(path: string): string {
  return path
    .replace(/^\/dev\/tty(usb|acm|ama|s)(?=\d)/i, (_, kind: string) => `/dev/tty${kind.toUpperCase()}`)
    .replace(/[:,;= ]+(\d{2,5}00)$/, '@$1');
}

export function parseSerial(text: string, refuse: Refuse): SerialAddress {
  const [, path = text, baudText] = /^(.*)@([^@/]*)$/s.exec(text) ?? [];
  if (path === '') throw refuse('the device is missing');
  const meant = likelyPort(path);
  // A port that is absent is waited for, so a slip in its name would never come to light.
  if (meant !== path && !existsSync(path))
    throw refuse(`write ${meant}${baudText === undefined ? '' : `@${baudText}`}`);
  if (baudText === undefined) return { path, baud: null };
  const baud = /^\d+$/.test(baudText) ? Number(baudText) : NaN;
  if (!(baud >= LOWEST_BAUD && baud <= HIGHEST_BAUD))
    throw refuse(`the baud rate must be a whole number from ${LOWEST_BAUD} to ${HIGHEST_BAUD}`);
  return { path, baud };
}

function parseHostAndPort(text: string, refuse: Refuse): { host: string | null; port: number } {
  const [, ipv6, name, portText] = HOST_AND_PORT.exec(text) ?? [];
  if (portText === undefined) throw refuse('the address must be HOST:PORT');
  const port = Number(portText);
  if (port < 1 || port > 65535) throw refuse('the port must be from 1 to 65535');
  return { host: ipv6 ?? (name || null), port };
}

export function parseRemote(text: string, refuse: Refuse): NetworkAddress {
  const { host, port } = parseHostAndPort(text, refuse);
  if (host === null) throw refuse('the host is missing');
  return { host, port };
}
