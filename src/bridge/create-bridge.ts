import { Bridge, type BridgeInput, type BridgeOutputs } from './bridge.js';
import type { Timed } from '../support/timed.js';
import { type Config, DEFAULT_CONFIG } from './config/config.js';
import { FRESH_STATE, type SavedState } from './state/saved-state.js';

export interface BridgeOptions
  extends Pick<BridgeOutputs, 'sendFrame'>, Partial<Omit<BridgeOutputs, 'sendFrame'>> {
  /** The unique number of the NAME, unless the configuration or the state has one. No two devices may share it. */
  readonly uniqueNumber: number;
  readonly config?: Config;
  /** What `saveState` was last given. */
  readonly state?: SavedState;
}

/** As much of a bridge as a program that brings its own I/O and clock needs. */
export interface EmbeddedBridge extends Timed {
  take(input: BridgeInput, nowMs: number): void;
}

const ignore = (): void => undefined;

export function createBridge(options: BridgeOptions, startMs: number): EmbeddedBridge {
  const { uniqueNumber, config = DEFAULT_CONFIG, state = FRESH_STATE, sendFrame } = options;
  const { writeReceiver = ignore, setBaud = ignore, saveState = ignore, notify = ignore } = options;
  // eslint-disable-next-line no-restricted-properties -- chosen once, outside the bridge, as `run` does
  const seed = Math.floor(Math.random() * 2 ** 31);
  return new Bridge(
    { config, state, hostNumber: uniqueNumber, seed },
    { sendFrame, writeReceiver, setBaud, saveState, notify, sendSentence: options.sendSentence },
    startMs,
  );
}
