import { fstatSync } from 'node:fs';
import { openBus, openReceiver } from '../links/open.js';
import type { BusSpec, ReceiverSpec } from '../links/spec.js';
import type { LiveBridgeOptions } from './live-bridge.js';
import { refuseToOverwrite } from '../logs/output/overwrite-guard.js';

export type LinkOpeners = Pick<LiveBridgeOptions, 'openBus' | 'openReceiver'>;

/** The path of the log that a receiver argument stands for, if it is one. */
function logPath(spec: ReceiverSpec): string | null {
  if (spec.kind === 'stdin') return fstatSync(0).isFile() ? '-' : null;
  return spec.kind === 'file' ? spec.path : null;
}

/** Whether the positions are made up or played back, rather than measured now. */
export function hasFalsePositions(receiver: ReceiverSpec): boolean {
  return receiver.kind === 'sim' || logPath(receiver) !== null;
}

/** Checks what can be checked before anything is sent, and returns the ways to open the two links. */
export async function prepareLinks(receiver: ReceiverSpec, bus: BusSpec): Promise<LinkOpeners> {
  const path = logPath(receiver);
  if (path !== null && (bus.kind === 'file' || bus.kind === 'stdout')) {
    refuseToOverwrite(path, bus.kind === 'file' ? bus.path : '-');
  }
  return {
    openReceiver: path === null ? liveReceiverOpener(receiver) : await logOpener(path),
    async openBus(events) {
      if (bus.kind !== 'sim') return openBus(bus, events, { purpose: 'node' });
      const { SimulatedNetwork } = await import('../sim/links.js');
      return new SimulatedNetwork().open(events);
    },
  };
}

function liveReceiverOpener(spec: ReceiverSpec): LinkOpeners['openReceiver'] {
  return async (events) => {
    if (spec.kind !== 'sim' && spec.kind !== 'file') return openReceiver(spec, events);
    const { openSimulatedReceiver } = await import('../sim/links.js');
    return openSimulatedReceiver(events);
  };
}

async function logOpener(path: string): Promise<LinkOpeners['openReceiver']> {
  const { preparePacedLog } = await import('../logs/receiver-conversion/paced-log.js');
  const play = await preparePacedLog(path);
  return (events, isOnBus) => Promise.resolve(play(events, isOnBus));
}
