import { listenAddress } from '../links/listen-address.js';
import type { NetworkAddress } from '../links/spec.js';
import { UsageError } from '../support/errors.js';

export function parseWebAddress(text: string): NetworkAddress {
  const address = listenAddress(text);
  if (address !== null) return address;
  throw new UsageError(
    `"${text}" is not an address for the web page. Give a port up to 65535, such as 8080 for this computer alone, or HOST:PORT, such as 0.0.0.0:8080 for the whole network.`,
  );
}
