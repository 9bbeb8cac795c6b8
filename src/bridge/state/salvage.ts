import * as v from 'valibot';
import type { ReceiverSettings } from '../../receiver/session/settings-list.js';
import { DEFAULT_CONFIG } from '../config/config.js';
import { FieldMender, fieldOf, type FieldPath, isRecord } from './field-mender.js';
import { FRESH_STATE, type SavedState, STATE_VERSION } from './saved-state.js';
import { BRIDGE_FIELDS, RECEIVER, SAVED_STATE, SETTING } from './state-schema.js';

export interface Salvage {
  readonly state: SavedState;
  /** Such as `device.held.address`. Empty for a sound state. */
  readonly badFields: readonly string[];
}

const KNOWN_KEYS = [...Object.keys(BRIDGE_FIELDS), 'receiverCommands', 'receivers'];
const RECEIVER_DETAILS = v.omit(RECEIVER, ['serialNumber', 'commands']);

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const isSetting = (value: unknown): value is string => v.is(SETTING, value);

/** Whether the two lists differ only where the first is bad, so that the second shows what stood there. */
const isSameList = (found: unknown, spare: readonly string[]): boolean =>
  isList(found) &&
  found.length === spare.length &&
  found.every((each, index) => !isSetting(each) || each === spare[index]);

function mendCommands(
  mender: FieldMender,
  found: unknown,
  spare: readonly string[],
  path: FieldPath,
): readonly string[] {
  if (!isList(found)) {
    mender.noteBad(path);
    return spare;
  }
  for (const [index, each] of found.entries()) if (!isSetting(each)) mender.noteBad([...path, index]);
  return isSameList(found, spare) ? spare : found.filter(isSetting);
}

/** Undefined where nothing shows whose settings these are: another unit's bias is worse than none. */
function mendReceiver(
  mender: FieldMender,
  found: unknown,
  spare: ReceiverSettings | undefined,
  path: FieldPath,
): ReceiverSettings | undefined {
  if (!isRecord(found)) {
    mender.noteBad(path);
    return spare;
  }
  const owner = spare && isSameList(found.commands, spare.commands) ? spare.serialNumber : undefined;
  const serialNumber = mender.mend(RECEIVER.entries.serialNumber, found.serialNumber, owner, [
    ...path,
    'serialNumber',
  ]);
  if (serialNumber === undefined) return undefined;
  const commands = mendCommands(mender, found.commands, spare?.commands ?? [], [...path, 'commands']);
  const details = mender.mend(RECEIVER_DETAILS, found, { saved: [], ...spare }, path);
  return { serialNumber, commands, saved: [], ...details };
}

function mendReceivers(
  mender: FieldMender,
  content: Readonly<Record<string, unknown>>,
  receiverCommands: readonly string[],
  copies: SavedState['receivers'],
): SavedState['receivers'] {
  const found = content.receivers;
  if (!isList(found)) {
    // Format 1 has no such list, but beside a strange key its name may have been garbled.
    const isFormat1 =
      found === undefined &&
      isList(content.receiverCommands) &&
      (content.version === 1 || Object.keys(content).every((key) => KNOWN_KEYS.includes(key)));
    if (isFormat1) return undefined;
    mender.noteBad(['receivers']);
    return copies;
  }
  const serialNumbers = found.map((each) => fieldOf(each, 'serialNumber'));
  const unmatched = copies?.filter(({ serialNumber }) => !serialNumbers.includes(serialNumber)) ?? [];
  // `receiverCommands` repeats the commands of one receiver, and with a single receiver it is plain which.
  const repeated =
    found.length === 1 && receiverCommands.length > 0
      ? { serialNumber: null, commands: receiverCommands, saved: [] }
      : undefined;
  return found.flatMap((each, index) => {
    const spare = v.is(RECEIVER.entries.serialNumber, serialNumbers[index])
      ? copies?.find(({ serialNumber }) => serialNumber === serialNumbers[index])
      : unmatched.shift();
    return mendReceiver(mender, each, spare ?? repeated, ['receivers', index]) ?? [];
  });
}

/** Without a copy, a bad part of the address or NAME goes back to what was configured. */
function spareDevice(found: unknown): unknown {
  const configured = fieldOf(found, 'configured');
  const held = { ...DEFAULT_CONFIG.device, ...(isRecord(configured) ? configured : {}) };
  return { held, configured: DEFAULT_CONFIG.device };
}

/**
 * Saves what can be saved of a state file's content. A bad field spoils only itself: it is taken from the copy,
 * or else left at its default. Null for content that is no state at all.
 */
export function salvageState(content: unknown, copy: SavedState | null): Salvage | null {
  if (!isRecord(content) || !KNOWN_KEYS.some((key) => key in content)) return null;
  const mender = new FieldMender();
  const spare = { ...(copy ?? FRESH_STATE), version: STATE_VERSION };
  const { device: deviceSchema, ...otherFields } = BRIDGE_FIELDS;
  const others = mender.mend(v.object(otherFields), content, spare, []);
  const device = mender.mend(deviceSchema, content.device, spare.device ?? spareDevice(content.device), [
    'device',
  ]);
  const receiverCommands = mendCommands(mender, content.receiverCommands, spare.receiverCommands, [
    'receiverCommands',
  ]);
  const receivers = mendReceivers(mender, content, receiverCommands, spare.receivers);
  const state = { ...others, device: device ?? null, receiverCommands, ...(receivers && { receivers }) };
  // The schema puts the fields in their usual order, so that equal states are equal texts.
  return { state: v.parse(SAVED_STATE, state), badFields: mender.badFields };
}
