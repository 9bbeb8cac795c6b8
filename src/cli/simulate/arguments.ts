import { InvalidArgumentError } from 'commander';
import type { NetworkAddress, SerialAddress } from '../../links/spec.js';
import { RATE } from '../../receiver/commands/tables/output.js';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { MESSAGES } from '../../sim/receiver/messages.js';
import { type Incident, INCIDENTS, type OutputRates } from '../../sim/receiver/options.js';
import { SECONDS_PER_DAY } from '../../support/units.js';
import { listenAddress } from '../../links/listen-address.js';
import { numberBetween } from '../arguments.js';

export function tcpAddress(text: string): NetworkAddress {
  const address = listenAddress(text);
  if (address === null) throw new InvalidArgumentError('Give PORT or HOST:PORT, with a port up to 65535.');
  return address;
}

export function baudRate(text: string): number {
  if (!BAUD_RATES.includes(Number(text)))
    throw new InvalidArgumentError(`The baud rates of a receiver are ${BAUD_RATES.join(', ')}.`);
  return Number(text);
}

export function serialNumber(text: string): string {
  if (!/^\w{1,16}$/.test(text)) throw new InvalidArgumentError('Give up to 16 letters and digits.');
  return text;
}

export function moreIncidents(text: string, earlier: readonly Incident[] = []): Incident[] {
  const [, seconds = '', name] = /^(.*):(.*)$/.exec(text) ?? [];
  const kind = INCIDENTS.find((known) => known === name);
  if (kind === undefined)
    throw new InvalidArgumentError(`Give SECONDS:INCIDENT, with one of ${INCIDENTS.join(', ')}.`);
  return [...earlier, { atS: numberBetween(0, 365 * SECONDS_PER_DAY)(seconds), kind }];
}

export function serialAddress(text: string): SerialAddress {
  const [, path = text, baud] = /^(.+)@([^@/]*)$/.exec(text) ?? [];
  return { path, baud: baud === undefined ? null : baudRate(baud) };
}

export function outputRates(text: string): OutputRates {
  if (text === 'none') return {};
  // The comma in PSAT,FVI separates nothing.
  const items = text.split(/(?<!PSAT),/i).map((item): [string, number] => {
    const [name = '', rate = '1'] = item.split('=');
    const message = [...MESSAGES.keys()].find((known) => known.toUpperCase() === name.trim().toUpperCase());
    if (message === undefined)
      throw new InvalidArgumentError(`"${name}" is none of ${[...MESSAGES.keys()].join(' ')}.`);
    if (RATE.canonical(rate) === null)
      throw new InvalidArgumentError(`The rate of ${message} must be ${RATE.allowed}.`);
    return [message, Number(rate)];
  });
  return Object.fromEntries(items);
}

export function startPosition(text: string): { latitudeDeg: number; longitudeDeg: number } {
  const [latitude = '', longitude, extra] = text.split(',');
  if (longitude === undefined || extra !== undefined)
    throw new InvalidArgumentError('Give LAT,LON, such as 54.55,10.35.');
  return { latitudeDeg: numberBetween(-85, 85)(latitude), longitudeDeg: numberBetween(-180, 180)(longitude) };
}

export function utcMs(text: string): number {
  const written = text.replace(/Z$/, '');
  const timeMs = Date.parse(written.includes('T') ? `${written}Z` : written);
  // Writing it out again catches 31 February, which Date.parse takes for a day in March.
  const isPossible = timeMs >= Date.UTC(1981, 0) && timeMs < Date.UTC(2080, 0);
  if (!isPossible || !new Date(timeMs).toISOString().startsWith(written))
    throw new InvalidArgumentError('Give a UTC time from 1981 to 2079, such as 2026-06-21T10:00:00.');
  return timeMs;
}
