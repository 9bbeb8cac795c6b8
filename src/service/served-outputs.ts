import { realpathSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import type { Config } from '../bridge/config/config.js';
import { sentencePlansOf } from '../bridge/config/sentence-plans.js';
import { orNull } from '../links/fault.js';
import { isLoopback } from '../links/listen-address.js';
import { type Destination, parseDestination } from '../links/servers/destination.js';
import { parseBusSpec, parseReceiverSpec } from '../links/spec.js';
import { UsageError } from '../support/errors.js';
import type { PlannedSentence } from '../translate/sentences/rates.js';

const MOST_DESTINATIONS = 8;

export interface ServedOutput {
  readonly format: 'nmea0183' | 'ydraw';
  /** As the user gave it, without its list of sentences. */
  readonly place: string;
  readonly destination: Destination;
  readonly sentences: readonly PlannedSentence[];
}

export const nameOf = ({ format, place }: ServedOutput): string => `--${format} ${place}`;

const deviceOf = (path: string): string => orNull(() => realpathSync(path)) ?? path;

/** Whether a datagram to this host also arrives here: it is our own, a broadcast or a group. */
function comesBack(host: string): boolean {
  const own = Object.values(orNull(networkInterfaces) ?? {}).flat();
  return (
    isLoopback(host) || /\.255$|^2(?:2[4-9]|3\d)\./.test(host) || own.some((each) => each?.address === host)
  );
}

/** Sentences must never reach the receiver, a bus adapter, a radio, or the bridge's own input. */
function refuseClashes(outputs: readonly ServedOutput[], config: Config): void {
  const receiver = config.receiver === null ? null : parseReceiverSpec(config.receiver);
  const bus = config.bus === null ? null : parseBusSpec(config.bus);
  const users = new Map<string, string>();
  if (receiver?.kind === 'serial') users.set(deviceOf(receiver.path), 'the receiver');
  if (bus !== null && 'path' in bus) users.set(deviceOf(bus.path), 'the bus');
  const [, radio] = /^(.*)@\d+$/.exec(config.corrections?.from ?? '') ?? [];
  if (radio !== undefined) users.set(deviceOf(radio), 'the corrections');
  for (const output of outputs) {
    const { destination } = output;
    const refuse = (user: string): UsageError =>
      new UsageError(`${nameOf(output)} names the port of ${user}. Give it a port of its own.`);
    if (destination.kind === 'udp') {
      const isInput = receiver?.kind === 'udp' && receiver.port === destination.port;
      if (isInput && comesBack(destination.host)) throw refuse('the receiver');
    } else if (destination.kind === 'serial' || destination.port !== 0) {
      const port =
        destination.kind === 'serial'
          ? deviceOf(destination.path)
          : `${destination.host} ${destination.port}`;
      const user = users.get(port);
      if (user !== undefined) throw refuse(user);
      users.set(port, nameOf(output));
    }
  }
}

/** Those of NMEA 0183 first, in their order. What is wrong throws a UsageError. */
export function servedOutputsOf(config: Config): ServedOutput[] {
  const outputs = [
    ...sentencePlansOf(config).map(({ place, sentences }) => ({
      format: 'nmea0183' as const,
      place,
      sentences,
    })),
    ...(config.ydraw ?? []).map((place) => ({ format: 'ydraw' as const, place, sentences: [] })),
  ].map((output) => ({ ...output, destination: parseDestination(output.place, `--${output.format}`) }));
  if (outputs.length > MOST_DESTINATIONS)
    throw new UsageError(
      `--nmea0183 and --ydraw take ${MOST_DESTINATIONS} destinations in all, not ${outputs.length}.`,
    );
  refuseClashes(outputs, config);
  return outputs;
}
