import { UsageError } from '../../support/errors.js';
import { listenAddress } from '../listen-address.js';
import { type NetworkAddress, parseRemote, parseSerial } from '../spec.js';

/** Where lines of text are served. */
export type Destination =
  | ({ readonly kind: 'tcp' | 'udp' } & NetworkAddress)
  | { readonly kind: 'serial'; readonly path: string; readonly baud: number };

export const DESTINATION_FORMS =
  '[HOST:]PORT (a TCP server, for this computer alone unless HOST is given), udp://HOST:PORT or DEVICE@BAUD';

export function parseDestination(text: string, option: string): Destination {
  const refuse = (problem: string): UsageError =>
    new UsageError(`"${text}" is not a destination for ${option}: ${problem}. Give ${DESTINATION_FORMS}.`);
  const [, scheme, rest = ''] = /^([a-z]+):\/\/(.*)$/is.exec(text) ?? [];
  if (scheme?.toLowerCase() === 'udp') return { kind: 'udp', ...parseRemote(rest, refuse) };
  if (scheme !== undefined) throw refuse(`${scheme}:// is none of its forms`);
  if (/[@/\\]|^com\d+$/i.test(text)) {
    const { path, baud } = parseSerial(text, refuse);
    if (baud === null) throw refuse(`a serial port needs its rate, such as ${path}@4800`);
    return { kind: 'serial', path, baud };
  }
  const address = listenAddress(text);
  if (address === null) throw refuse('it does not end in a port up to 65535');
  return { kind: 'tcp', ...address };
}
