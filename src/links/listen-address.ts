import { isIPv6 } from 'node:net';
import { errorCode, errorText } from '../support/errors.js';
import { hostAndPort, type NetworkAddress } from './spec.js';

export const LOOPBACK = '127.0.0.1';
const FORM = /^(?:\[(.+)\]:|(.+):)?(\d{1,5})$/;

/** Reads `[HOST:]PORT`, where a server is to listen; null when it is not that. Port 0 takes any free one. */
export function listenAddress(text: string): NetworkAddress | null {
  const [, bracketed, host = bracketed ?? LOOPBACK, port] = FORM.exec(text) ?? [];
  const isHost = /^[\w.-]+$/.test(host) || isIPv6(host);
  return isHost && Number(port) <= 65535 ? { host, port: Number(port) } : null;
}

export function isLoopback(host: string): boolean {
  return /^(?:localhost$|::1$|(?:::ffff:)?127\.)/i.test(host);
}

/** Why a server cannot listen, and the cure. `owner` is what was given the address. */
export function listenFault(error: unknown, address: NetworkAddress, owner: string): string {
  switch (errorCode(error)) {
    case 'EADDRINUSE':
      return `Port ${address.port} is in use by another program. Stop that, or give ${owner} another port.`;
    case 'EACCES':
      return `This user may not open port ${address.port}. Give ${owner} a port above 1023.`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `${address.host} is not an address of this computer. To serve on all of them, give ${owner} 0.0.0.0:${address.port}.`;
    default:
      return `Cannot serve on ${hostAndPort(address)}: ${errorText(error)}.`;
  }
}
