import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Fault, orNull } from '../../../links/fault.js';
import { writeFault } from '../../../links/file-bus.js';
import { hasOtherReaders, readInterfaceState } from '../../../links/socketcan/interface.js';
import { canLimitQueuedFrames } from '../../../links/socketcan/send-buffer.js';
import { readCanSettings } from '../../../links/socketcan/settings.js';
import { askTool } from '../../../links/system-tool.js';
import type { InterfaceFacts } from '../../../health/checks/facts.js';
import { gatherTraffic } from './traffic.js';

interface QueueCounters {
  readonly root?: boolean;
  readonly packets?: number;
  readonly qlen?: number;
}

export async function gatherInterface(
  name: string,
  canListen: boolean,
  listenMs: number,
): Promise<InterfaceFacts> {
  const state = readInterfaceState(name);
  const queueUse = { isShared: hasOtherReaders(name), canLimitOwnFrames: await canLimitQueuedFrames() };
  if (state.kind !== 'up') return { name, state, settings: null, queueUse, traffic: null, stuckFrames: 0 };
  const before = await readQueue(name);
  const traffic = canListen ? await gatherTraffic({ kind: 'socketcan', name }, listenMs) : null;
  const after = traffic?.kind === 'listened' ? await readQueue(name) : null;
  const stuckFrames = before?.packets === after?.packets ? Math.min(before?.qlen ?? 0, after?.qlen ?? 0) : 0;
  return { name, state, settings: await readCanSettings(name), queueUse, traffic, stuckFrames };
}

/** Why a file could not be written, found without touching it. */
export function gatherFileFault(path: string): Fault | null {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    return null;
  } catch (error) {
    return writeFault(path, error);
  }
}

async function readQueue(name: string): Promise<QueueCounters | null> {
  const json = await askTool('tc', ['-statistics', '-json', 'qdisc', 'show', 'dev', name]);
  return orNull(() => (JSON.parse(json ?? '[]') as QueueCounters[]).find(({ root }) => root) ?? null);
}
