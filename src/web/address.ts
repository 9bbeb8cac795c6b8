import { UsageError } from '../errors.js';
import type { NetworkAddress } from '../links/spec.js';

export const LOOPBACK = '127.0.0.1';
const FORM = /^(?:\[([\da-f:.]+)\]:|([\w.-]+):)?(\d{1,5})$/i;

/** `[HOST:]PORT`. Port 0 takes any free one. */
export function parseWebAddress(text: string): NetworkAddress {
  const [, ipv6, name, port] = FORM.exec(text) ?? [];
  if (port !== undefined && Number(port) <= 65535)
    return { host: ipv6 ?? name ?? LOOPBACK, port: Number(port) };
  throw new UsageError(
    `"${text}" is not an address for the web page. Give a port up to 65535, such as 8080 for this computer alone, or HOST:PORT, such as 0.0.0.0:8080 for the whole network.`,
  );
}
