import { lstatSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RememberedChange } from '../../bridge/remembered-changes.js';
import { askBridge, type SettingsReply } from '../../service/settings-channel.js';
import { borrowState } from '../../service/state-lock.js';
import { errorCode, errorText, UserError } from '../../support/errors.js';
import { answerFromFile, enterAsOwner } from './stored.js';

/** A bridge that is starting or stopping holds the lock for a moment without listening. */
const ATTEMPTS = 30;
const RETRY_MS = 100;

/** Whatever holds the settings now: the running bridge, or else its file. */
export interface SettingsHolder {
  readonly isBridgeRunning: boolean;
  readonly found: SettingsReply;
  change(change: RememberedChange): Promise<SettingsReply>;
}

/** Where no directory is named. `sudo gnss2n2k settings` must find the service, whose directory is not root's own. */
export async function chooseDirectory(own: string, service: string): Promise<string> {
  // Not `existsSync`: systemd makes it a link into a directory that only root may enter.
  if (lstatSync(service, { throwIfNoEntry: false }) === undefined) return own;
  return (await askBridge(own, null).catch(() => null)) === null ? service : own;
}

async function reach<T>(directory: string, work: (holder: SettingsHolder) => Promise<T>): Promise<T> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const found = await askBridge(directory, null);
    if (found !== null) {
      const change = async (wanted: RememberedChange): Promise<SettingsReply> =>
        (await askBridge(directory, wanted)) ?? Promise.reject(new Error('the bridge has just stopped'));
      return work({ isBridgeRunning: true, found, change });
    }
    const lock = await borrowState(directory);
    if (lock !== null) {
      try {
        enterAsOwner(directory);
        return await work({
          isBridgeRunning: false,
          found: await answerFromFile(null),
          change: answerFromFile,
        });
      } finally {
        lock.release();
      }
    }
    await sleep(RETRY_MS);
  }
  throw new Error('a bridge runs there, but does not answer. Use its web page, or stop it first');
}

/** Does `work` on the settings of a state directory, and explains a failure to get at them. */
export function withSettings<T>(directory: string, work: (holder: SettingsHolder) => Promise<T>): Promise<T> {
  return reach(directory, work).catch((error: unknown) => {
    if (error instanceof UserError) throw error;
    const causes: Partial<Record<string, string>> = {
      EACCES: 'permission is denied. Use sudo, or name another directory with --state-dir',
      ENOENT: "there is no such directory. Give the bridge's --state-dir or --config",
    };
    const cause = causes[errorCode(error) ?? ''] ?? errorText(error);
    throw new UserError(`Cannot get at the settings in ${directory}: ${cause}.`);
  });
}
