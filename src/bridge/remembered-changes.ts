import { permits } from '../receiver/commands/control-level.js';
import type { ReceiverSession } from '../receiver/session/session.js';
import type { ConflictChoice } from '../receiver/session/status.js';
import type { CommandGate } from '../translate/control/command-gate.js';
import type { CommandResult } from '../translate/control/command-message.js';
import { receiverText } from './remembered-words.js';

/** What a person decides about a remembered setting. `keep` settles a conflict of the connected receiver. */
export type RememberedChange =
  | { readonly action: 'forget'; readonly serialNumber: string | null; readonly key: string }
  | { readonly action: 'keep'; readonly key: string; readonly choice: ConflictChoice };

interface Parts {
  readonly session: ReceiverSession;
  readonly gate: CommandGate;
}

/** Never repeats the sender's key, which may be a whole command with its password. */
function describe(change: RememberedChange, session: ReceiverSession): string {
  const named = session.status().rememberedSettings.filter(({ key }) => key === change.key);
  if (change.action === 'forget') {
    const setting = named.find(({ serialNumber }) => serialNumber === change.serialNumber);
    return `forget ${setting ? `${setting.command} of ${receiverText(setting)}` : 'an unknown setting'}`;
  }
  const conflict = named.find(({ state }) => state === 'conflict');
  const kept = change.choice === 'bridge' ? conflict?.command : conflict?.receiverCommand;
  return `keep the ${change.choice}'s value${kept ? `, ${kept}` : ''}`;
}

function apply(change: RememberedChange, { session, gate }: Parts): CommandResult {
  if (!permits(gate.level, 'tuning')) return { status: 'denied', lines: ['it needs --control tuning'] };
  const [isDone, refusal] =
    change.action === 'forget'
      ? [session.forget(change.serialNumber, change.key), 'no such setting is remembered']
      : [session.settle(change.key, change.choice), 'that setting is in no conflict'];
  return isDone ? { status: 'accepted', lines: [] } : { status: 'invalid', lines: [refusal] };
}

/** Makes the change within the control level, and logs the attempt. */
export function changeRemembered(
  change: RememberedChange,
  sender: string,
  parts: Parts,
  nowMs: number,
): CommandResult {
  // First, because the change takes away what is described.
  const text = describe(change, parts.session);
  const outcome = apply(change, parts);
  parts.gate.log.add(sender, text, outcome.status, nowMs);
  return outcome;
}
