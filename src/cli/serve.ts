import { setTimeout as sleep } from 'node:timers/promises';
import { LiveBridge, type LiveBridgeOptions } from '../service/live-bridge.js';
import { parseWebAddress } from '../web/address.js';
import type { WebPage } from '../web/web-page.js';

/** Time for the last messages of a finished input to get an address and leave the queue. */
const LAST_WORDS_MS = 600;

export interface ServeOptions extends LiveBridgeOptions {
  /** When the web page's port is taken, use a free one rather than wait for it. */
  readonly anyPortWillDo?: boolean;
  readonly tokenPath?: string | null;
  /** Where `gnss2n2k settings` looks for this bridge: its state directory, if it owns that. */
  readonly channelDirectory?: string | null;
}

/** Runs a bridge and its web page until `work` is done or the receiver's data ends, and then closes all that it opened. */
export async function serve(
  options: ServeOptions,
  work: (live: LiveBridge, page: WebPage | null) => Promise<void>,
): Promise<void> {
  const { web } = options.setup.config;
  const address = web === null ? null : parseWebAddress(web);
  let onReceiverEnd = (): void => undefined;
  const ended = new Promise<void>((resolve) => (onReceiverEnd = resolve));
  const live = await LiveBridge.start({ ...options, onReceiverEnd });
  let page: WebPage | null = null;
  let channel: { close(): void } | null = null;
  try {
    // After the links, so that the address claim does not wait for it.
    if (options.channelDirectory) {
      const { openSettingsChannel } = await import('../service/settings-channel.js');
      channel = await openSettingsChannel(options.channelDirectory, live, options.notify);
    }
    if (address !== null) {
      const { WebPage } = await import('../web/web-page.js');
      page = await WebPage.open({ ...options, address, live });
    }
    await Promise.race([work(live, page), ended.then(() => sleep(LAST_WORDS_MS))]);
  } finally {
    channel?.close();
    page?.close();
    await live.close();
  }
}
