import { setTimeout as sleep } from 'node:timers/promises';
import { LiveBridge, type LiveBridgeOptions } from '../live-bridge.js';

/** Time for the last messages of a finished input to get an address and leave the queue. */
const LAST_WORDS_MS = 600;

/** Runs a bridge until `work` is done or the receiver's data ends, and then closes all that it opened. */
export async function serve(
  options: LiveBridgeOptions,
  work: (live: LiveBridge) => Promise<void>,
): Promise<void> {
  let onReceiverEnd = (): void => undefined;
  const ended = new Promise<void>((resolve) => (onReceiverEnd = resolve));
  const live = await LiveBridge.start({ ...options, onReceiverEnd });
  try {
    await Promise.race([work(live), ended.then(() => sleep(LAST_WORDS_MS))]);
  } finally {
    await live.close();
  }
}
