import { ConditionLog } from '../../health/condition-log.js';
import { RECEIVER } from '../../health/subjects/receiver.js';
import { UserError } from '../../support/errors.js';
import type { ReceiverSpec } from '../../links/spec.js';
import type { ReceiverCommand } from '../../receiver/commands/parse.js';
import { type CommandOutcome, describeFailure } from '../../receiver/session/reply.js';
import { openReceiverClient } from '../../service/receiver-client.js';
import { createLog } from '../../service/log.js';
import { type Answer, waitFor } from './conversation.js';

/** On a serial port, long enough to try every baud rate. */
const PATIENCE_MS = { serial: 20_000, tcp: 5000 };

/** Finds the receiver and sends it one command, or raw text. Nothing else that is sent changes anything. */
export async function sendToReceiver(
  spec: Extract<ReceiverSpec, { kind: 'serial' | 'tcp' }>,
  command: ReceiverCommand | string,
): Promise<Answer> {
  const log = createLog();
  const client = await openReceiverClient(spec, { contactOnly: true }, (notice) => {
    if (notice.topic === 'receiver baud') log(notice);
  });
  const { session } = client;
  try {
    // One that talks but ignores our question may still know the user's command.
    const isFound = (): true | null => ['ready', 'unanswered'].includes(session.status().phase) || null;
    if (!(await waitFor(isFound, PATIENCE_MS[spec.kind])))
      throw new UserError(
        `No receiver answers${spec.kind === 'serial' ? ' at any baud rate' : ''}. ` +
          'Check its power and its cable, and that no other program has the port.',
      );
    const { baud, missedBaud } = session.status();
    if (baud !== null && missedBaud !== null)
      new ConditionLog(log).follow([RECEIVER.otherBaud(baud, missedBaud)], 0);
    const outcome = await new Promise<CommandOutcome>((resolve) =>
      client.act((nowMs) =>
        typeof command === 'string'
          ? session.sendRaw(command, nowMs, resolve)
          : session.send(command, nowMs, resolve),
      ),
    );
    if ('isUnconfirmed' in outcome)
      log({
        level: 'info',
        topic: 'receiver setting',
        text: 'The receiver cannot read this setting back, so only its reply says that it is in force.',
      });
    return {
      lines: 'lines' in outcome ? outcome.lines : [],
      failure: outcome.status === 'accepted' ? null : `The command failed: ${describeFailure(outcome)}.`,
    };
  } finally {
    await client.close();
  }
}
