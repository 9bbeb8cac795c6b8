import type { CanFrame } from '../n2k/frame.js';
import { fileRoute, stdoutRoute } from './file-bus.js';
import type {
  BusLink,
  BusLinkEvents,
  BusOptions,
  LinkOptions,
  ReceiverLink,
  ReceiverLinkEvents,
} from './link.js';
import { openStdinReceiver, openUdpReceiver } from './receivers/read-only.js';
import { openSerialReceiver, openTcpReceiver } from './receivers/two-way.js';
import { type BusRoute, Reconnector } from './reconnector.js';
import { socketCanRoute } from './socketcan/socketcan.js';
import type { BusSpec, ReceiverSpec } from './spec.js';

/** No event fires until the caller has had the link. Rejects when a native module is missing. */
export async function openReceiver(
  spec: Exclude<ReceiverSpec, { kind: 'file' | 'sim' }>,
  events: ReceiverLinkEvents,
  options: LinkOptions = {},
): Promise<ReceiverLink> {
  switch (spec.kind) {
    case 'serial':
      return openSerialReceiver(spec, events, options);
    case 'tcp':
      return openTcpReceiver(spec, events, options);
    case 'udp':
      return openUdpReceiver(spec, events, options);
    case 'stdin':
      return openStdinReceiver(events);
  }
}

/**
 * No event fires until the caller has had the link. Rejects when a native module is missing, or the gateway
 * cannot serve the purpose.
 */
export async function openBus(
  spec: Exclude<BusSpec, { kind: 'sim' }>,
  events: BusLinkEvents,
  options: BusOptions = {},
): Promise<BusLink> {
  // Waiting does not cure a mistyped path.
  const failFast = options.failFast === true || spec.kind === 'file';
  const link = await Reconnector.open(await busRoute(spec, events, options), events, { failFast });
  return { send: (frame: CanFrame) => link.current?.send(frame) ?? false, close: () => link.close() };
}

async function busRoute(
  spec: Exclude<BusSpec, { kind: 'sim' }>,
  events: BusLinkEvents,
  options: BusOptions,
): Promise<BusRoute> {
  switch (spec.kind) {
    case 'socketcan':
      return socketCanRoute(spec.name, events);
    case 'file':
      return fileRoute(spec.path);
    case 'stdout':
      return stdoutRoute();
    default:
      return (await import('./gateways/routes.js')).gatewayRoute(spec, events, options);
  }
}
