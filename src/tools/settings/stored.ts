import { existsSync, readFileSync, statSync } from 'node:fs';
import { Bridge } from '../../bridge/bridge.js';
import { DEFAULT_CONFIG } from '../../bridge/config/config.js';
import type { RememberedChange } from '../../bridge/remembered-changes.js';
import { recoverState } from '../../bridge/state/recovery.js';
import type { Condition } from '../../health/condition.js';
import { answerRequest, type SettingsReply } from '../../service/settings-channel.js';
import { StateFile } from '../../service/state-file.js';

/**
 * Makes the state directory the current one, and has root become the owner of its file. What is written then stays
 * the service's own, and no link in the directory can lead root elsewhere. The order matters: systemd keeps the
 * directory below one that only root may enter.
 */
export function enterAsOwner(directory: string): void {
  process.chdir(directory);
  const { uid, gid } = statSync('state.json', { throwIfNoEntry: false }) ?? statSync('.');
  if (process.geteuid?.() !== 0) return;
  process.setegid?.(gid);
  process.seteuid?.(uid);
}

/** Mending a file is left to the bridge's next start, whose conditions then tell the user what may be lost. */
function refuseUnsoundFile(): void {
  if (!existsSync('state.json')) return;
  const recovery = recoverState(readFileSync('state.json', 'utf8'), null);
  if (recovery.outcome === 'later-format') throw new Error('state.json is from a later release');
  if (recovery.outcome !== 'sound')
    throw new Error(`state.json is damaged (${recovery.damage}). Start the bridge, which saves what it can`);
}

const ignore = (): void => undefined;

/** Answers from the file in the current directory. A bridge without links does it, so the rules are written once. */
export async function answerFromFile(change: RememberedChange | null): Promise<SettingsReply> {
  refuseUnsoundFile();
  const file = new StateFile('.', ignore, { isReadOnly: change === null });
  const bridge = new Bridge(
    { config: DEFAULT_CONFIG, state: await file.load(), hostNumber: 0, seed: 0 },
    {
      sendFrame: () => false,
      writeReceiver: ignore,
      setBaud: ignore,
      notify: ignore,
      saveState: (state) => file.save(state),
    },
    0,
  );
  const reply = await answerRequest({ bridge, take: (input) => bridge.take(input, 0) }, change);
  await file.close();
  let conditions: readonly Condition[] = [];
  file.watch((present) => (conditions = present));
  if (conditions.some(({ code }) => code === 'state-unwritable'))
    throw new Error('state.json cannot be written, so nothing is changed. Check its disk and permissions');
  return reply;
}
