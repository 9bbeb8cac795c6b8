import { join } from 'node:path';
import type { BridgeSetup } from '../bridge/bridge.js';
import type { Config } from '../bridge/config/config.js';
import { chosenBaud, type SavedState } from '../bridge/state/saved-state.js';
import type { Report } from '../links/link.js';
import type { Notify } from '../support/notice.js';
import { describeOverrides } from '../translate/output/settings.js';
import { defaultStateDirectory, hostNumber } from './host.js';
import { StateFile } from './state-file.js';
import { lockState } from './state-lock.js';

export interface StateDirectory {
  readonly setup: Pick<BridgeSetup, 'config' | 'state' | 'hostNumber'>;
  /** Where the page keeps its token; null for a bridge that may save nothing. */
  readonly tokenPath: string | null;
  readonly save: (state: SavedState) => void;
  /** Reports, now and at each change, whether settings may be lost. */
  readonly watch: (report: Report) => void;
  close(): Promise<void>;
}

export const tokenPathIn = (directory: string): string => join(directory, 'token');

function reportOverrides(config: Config, state: SavedState, notify: Notify): void {
  const baud = chosenBaud(config, state);
  const overrides = [
    ...describeOverrides(state.outputs),
    ...(baud === (config.receiverBaud ?? null) ? [] : [`receiver's baud rate ${baud ?? 'left alone'}`]),
  ];
  if (overrides.length === 0) return;
  const text = `Earlier changes from the bus or the web page override the configuration: ${overrides.join(', ')}.`;
  notify({ level: 'info', topic: 'state', text });
}

/** Two devices with one NAME push each other off the bus, so a configured number counts only if it is another. */
function underOwnName(config: Config, state: SavedState): Pick<BridgeSetup, 'config' | 'state'> {
  const { uniqueNumber } = config.device;
  const isOwn = state.device !== null && state.device.held.uniqueNumber !== uniqueNumber;
  return {
    config: { ...config, device: { ...config.device, uniqueNumber: isOwn ? uniqueNumber : null } },
    state: { ...state, device: null },
  };
}

/** Opens what a bridge keeps across restarts. A second bridge on one directory reads it, but changes nothing. */
export async function openStateDirectory(config: Config, notify: Notify): Promise<StateDirectory> {
  const directory = config.stateDirectory ?? defaultStateDirectory();
  const lock = await lockState(directory);
  const isOwner = lock.place === 0;
  const file = new StateFile(directory, notify, { isReadOnly: !isOwner });
  const state = await file.load();
  reportOverrides(config, state, notify);
  return {
    setup: {
      ...(isOwner ? { config, state } : underOwnName(config, state)),
      hostNumber: hostNumber(directory, lock.place),
    },
    tokenPath: isOwner ? tokenPathIn(directory) : null,
    save: (changed) => file.save(changed),
    watch: (report) => file.watch((conditions) => report('saved state', conditions)),
    close: () => file.close().finally(() => lock.release()),
  };
}
