import type { N2kNode } from '../n2k/node.js';
import { type ControlLevel, permits } from '../receiver/commands/control-level.js';
import { BAUD_RATES } from '../receiver/commands/tables/system.js';
import type { ReceiverSession } from '../receiver/session/session.js';
import type { CommandGate } from '../translate/control/command-gate.js';
import type { CommandResult } from '../translate/control/command-message.js';
import type { Publisher } from '../translate/output/publisher.js';
import { describeSign, type Sign } from '../translate/output/settings.js';

/** The rest of a byte stands for "not available" and the like. */
const HIGHEST_INSTANCE = 252;

/** A setting of the bridge itself that can be changed from off the bus. */
export type LocalSetting =
  | { readonly name: 'instance'; readonly value: number }
  | { readonly name: Sign; readonly value: boolean }
  /** Null leaves the receiver's port at the rate that it has. */
  | { readonly name: 'receiverBaud'; readonly value: number | null };

interface Parts {
  readonly node: N2kNode;
  readonly publisher: Publisher;
  readonly session: ReceiverSession;
  readonly gate: CommandGate;
  saveBaud(baud: number | null): void;
}

const result = (status: CommandResult['status'], ...lines: string[]): CommandResult => ({ status, lines });

function describe({ name, value }: LocalSetting): string {
  if (name === 'instance') return `device instance ${value}`;
  if (name !== 'receiverBaud') return describeSign(name, value);
  return value === null ? "receiver's baud rate left alone" : `receiver's baud rate raised to ${value}`;
}

function raiseBaud(baud: number | null, parts: Parts, nowMs: number): CommandResult {
  const { session } = parts;
  if (baud !== null && !BAUD_RATES.includes(baud))
    return result('invalid', `give one of ${BAUD_RATES.join(', ')}`);
  const { phase, baud: present } = session.status();
  if (baud !== null && (phase === 'listening' || present === null))
    return result('unavailable', 'the receiver is not on a serial port that the bridge may write to');
  if (!session.raiseBaudTo(baud, nowMs)) return result('busy', 'the rate is being changed: try again in 5 s');
  parts.saveBaud(baud);
  return baud !== null && present !== null && baud > present
    ? result(
        'accepted',
        `Going from ${present} to ${baud} baud. If the line cannot carry that, the bridge goes back.`,
      )
    : result('accepted', 'The port keeps its present rate until the receiver is switched off and on.');
}

function apply({ name, value }: LocalSetting, parts: Parts, nowMs: number): CommandResult {
  // The bus may set the instance at the standard level; the others shape the data, as a bias does.
  const needed: ControlLevel = name === 'instance' ? 'standard' : 'tuning';
  if (!permits(parts.gate.level, needed)) return result('denied', `it needs --control ${needed}`);
  if (name === 'receiverBaud') return raiseBaud(value, parts, nowMs);
  if (name !== 'instance') parts.publisher.setSign(name, value);
  else if (Number.isInteger(value) && value >= 0 && value <= HIGHEST_INSTANCE)
    parts.node.setInstance(value, nowMs);
  else return result('invalid', `give a whole number from 0 to ${HIGHEST_INSTANCE}`);
  return result('accepted');
}

/** Changes it within the control level, and logs the attempt. */
export function changeSetting(
  setting: LocalSetting,
  sender: string,
  parts: Parts,
  nowMs: number,
): CommandResult {
  const outcome = apply(setting, parts, nowMs);
  parts.gate.log.add(sender, describe(setting), outcome.status, nowMs);
  return outcome;
}
