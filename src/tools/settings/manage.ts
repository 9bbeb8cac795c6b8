import type { RememberedChange } from '../../bridge/remembered-changes.js';
import { forgettingText, receiverText, STATE_WORDS } from '../../bridge/remembered-words.js';
import type { ConflictChoice, RememberedSetting } from '../../receiver/session/status.js';
import { UsageError, UserError } from '../../support/errors.js';
import { formatTable } from '../../support/text.js';
import { type SettingsHolder, withSettings } from './reach.js';

/** A key is in upper case, without its `$`. */
export type SettingsCall =
  | { readonly action: 'list'; readonly format: 'text' | 'json' }
  | { readonly action: 'forget'; readonly key: string; readonly serial: string | null }
  | { readonly action: 'keep'; readonly key: string | null; readonly choice: ConflictChoice };

type Call<Action> = Extract<SettingsCall, { action: Action }>;

/** For standard output, and for standard error. */
interface Said {
  readonly output: string | null;
  readonly notes: readonly string[];
}

const serialOf = ({ serialNumber }: RememberedSetting): string => serialNumber || 'none';
const isConflict = ({ state }: RememberedSetting): boolean => state === 'conflict';

function tableRow(setting: RememberedSetting): string[] {
  const { key, command, isSaved, state, receiverCommand } = setting;
  const other = receiverCommand === null ? '' : `: the receiver has ${receiverCommand}`;
  return [serialOf(setting), key, command, isSaved ? 'yes' : 'no', STATE_WORDS[state] + other];
}

function list({ format }: Call<'list'>, holder: SettingsHolder, stateDirectory: string): Said {
  const { isBridgeRunning } = holder;
  const { settings } = holder.found;
  if (format === 'json')
    return { output: JSON.stringify({ stateDirectory, isBridgeRunning, settings }, null, 2), notes: [] };
  const notes = [`${isBridgeRunning ? 'A' : 'No'} bridge is running on ${stateDirectory}.`];
  if (settings.length === 0) return { output: null, notes: [...notes, 'No setting is remembered.'] };
  if (settings.some(isConflict))
    notes.push(
      'Settle a conflict with "gnss2n2k settings keep bridge" or "gnss2n2k settings keep receiver".',
    );
  const rows = [['Receiver', 'Setting', 'Command', 'Saved', 'State'], ...settings.map(tableRow)];
  return { output: formatTable(rows).join('\n'), notes };
}

async function make(change: RememberedChange, holder: SettingsHolder): Promise<void> {
  const { result } = await holder.change(change);
  if (result?.status !== 'accepted')
    throw new UserError(`The bridge changed nothing (${result?.status}): ${result?.lines.join(' ')}.`);
}

function settingToForget({ key, serial }: Call<'forget'>, { found }: SettingsHolder): RememberedSetting {
  const named = found.settings.filter((setting) => setting.key.toUpperCase() === key);
  const [first, ...others] = named;
  if (first === undefined)
    throw new UserError(`${key} is not remembered. "gnss2n2k settings" lists what is.`);
  const choices = named.map((setting) => `--serial ${serialOf(setting)}`).join(' or ');
  if (serial !== null) {
    const chosen = named.find((setting) => serialOf(setting) === serial);
    if (chosen !== undefined) return chosen;
    throw new UserError(`${key} is not remembered for ${serial}. Give ${choices}.`);
  }
  // While a receiver is known, the same call given twice must not go on to the bias of a spare one.
  if (found.serialNumber === null && others.length === 0) return first;
  const connected = named.find(
    ({ serialNumber, state }) => state !== 'absent' || (serialNumber ?? '') === found.serialNumber,
  );
  if (connected !== undefined) return connected;
  throw new UsageError(`Say which receiver's ${key} to forget, with ${choices}.`);
}

async function forget(call: Call<'forget'>, holder: SettingsHolder): Promise<Said> {
  const setting = settingToForget(call, holder);
  await make({ action: 'forget', serialNumber: setting.serialNumber, key: setting.key }, holder);
  return {
    output: null,
    notes: [`Forgot ${setting.command} of ${receiverText(setting)}.`, forgettingText(setting)],
  };
}

async function keep({ key, choice }: Call<'keep'>, holder: SettingsHolder, directory: string): Promise<Said> {
  if (!holder.isBridgeRunning)
    throw new UserError(`Settling a conflict needs the running bridge, and none is running on ${directory}.`);
  const conflicts = holder.found.settings.filter(
    (setting) => isConflict(setting) && (key === null || setting.key.toUpperCase() === key),
  );
  const [setting, ...others] = conflicts;
  if (setting === undefined)
    throw new UserError(key === null ? 'No setting is in conflict.' : `${key} is in no conflict.`);
  if (others.length > 0)
    throw new UsageError(
      `Say which conflict to settle: add ${conflicts.map((each) => each.key).join(' or ')}.`,
    );
  await make({ action: 'keep', key: setting.key, choice }, holder);
  const note =
    choice === 'bridge'
      ? `The bridge is writing ${setting.command} to the receiver.`
      : `The bridge now remembers the receiver's value, ${setting.receiverCommand}.`;
  return { output: null, notes: [note] };
}

export function manageSettings(directory: string, call: SettingsCall): Promise<Said> {
  return withSettings(directory, async (holder) => {
    if (call.action === 'list') return list(call, holder, directory);
    return call.action === 'forget' ? forget(call, holder) : keep(call, holder, directory);
  });
}
