import type { CanFrame } from '../n2k/frame.js';
import { fileRoute, stdoutRoute } from './file-bus.js';
import { slcanRoute } from './gateways/slcan.js';
import { ydRawRoute } from './gateways/ydraw.js';
import type { BusLink, BusLinkEvents, LinkOptions, ReceiverLink, ReceiverLinkEvents } from './link.js';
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

/** No event fires until the caller has had the link. Rejects when a native module is missing. */
export async function openBus(
  spec: Exclude<BusSpec, { kind: 'sim' }>,
  events: BusLinkEvents,
  options: LinkOptions = {},
): Promise<BusLink> {
  // Waiting does not cure a mistyped path.
  const failFast = options.failFast === true || spec.kind === 'file';
  const link = await Reconnector.open(busRoute(spec, events), events, { failFast });
  return { send: (frame: CanFrame) => link.current?.send(frame) ?? false, close: () => link.close() };
}

function busRoute(spec: Exclude<BusSpec, { kind: 'sim' }>, events: BusLinkEvents): BusRoute {
  switch (spec.kind) {
    case 'socketcan':
      return socketCanRoute(spec.name, events);
    case 'slcan':
      return slcanRoute(spec, events);
    case 'ydraw':
      return ydRawRoute(spec, events);
    case 'file':
      return fileRoute(spec.path);
    case 'stdout':
      return stdoutRoute();
  }
}
