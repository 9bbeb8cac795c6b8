import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { orNull } from '../links/fault.js';
import { LOOPBACK } from '../links/listen-address.js';

const HOST_HEADER = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?$/;

/** Where a browser finds a server that is bound to this address. */
export function reachableHosts(boundAddress: string): string[] {
  if (boundAddress !== '0.0.0.0' && boundAddress !== '::') return [boundAddress];
  const outer = Object.values(orNull(networkInterfaces) ?? {})
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address);
  return outer.length > 0 ? outer : [LOOPBACK];
}

/** DNS rebinding needs a name that its owner can point here through the public DNS. None of these is one. */
export function isOwnHost(header: string, configuredHost: string): boolean {
  const [, ipv6, name = ipv6] = HOST_HEADER.exec(header.toLowerCase()) ?? [];
  if (name === undefined) return false;
  if (isIP(name) !== 0 || name.endsWith('.local') || name.endsWith('.home.arpa')) return true;
  return ['localhost', hostname(), configuredHost].some((own) => own.toLowerCase() === name);
}
