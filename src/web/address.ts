import { isIPv6 } from 'node:net';
import { UsageError } from '../support/errors.js';
import type { NetworkAddress } from '../links/spec.js';

export const LOOPBACK = '127.0.0.1';
const FORM = /^(?:\[(.+)\]:|(.+):)?(\d{1,5})$/;

/** Reads `[HOST:]PORT`, where a server is to listen; null when it is not that. Port 0 takes any free one. */
export function listenAddress(text: string): NetworkAddress | null {
  const [, bracketed, host = bracketed ?? LOOPBACK, port] = FORM.exec(text) ?? [];
  const isHost = /^[\w.-]+$/.test(host) || isIPv6(host);
  return isHost && Number(port) <= 65535 ? { host, port: Number(port) } : null;
}

export function parseWebAddress(text: string): NetworkAddress {
  const address = listenAddress(text);
  if (address !== null) return address;
  throw new UsageError(
    `"${text}" is not an address for the web page. Give a port up to 65535, such as 8080 for this computer alone, or HOST:PORT, such as 0.0.0.0:8080 for the whole network.`,
  );
}
