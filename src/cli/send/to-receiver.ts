import { monotonicMs, RealTimeDriver } from '../../clock/real-time.js';
import { UserError } from '../../errors.js';
import type { ReceiverLinkEvents } from '../../links/link.js';
import { openReceiver } from '../../links/open.js';
import type { ReceiverSpec } from '../../links/spec.js';
import type { ReceiverCommand } from '../../receiver/commands/parse.js';
import { ReceiverParser } from '../../receiver/framing/parser.js';
import { type CommandOutcome, describeFailure } from '../../receiver/session/command-queue.js';
import { ReceiverSession, type SessionEvents } from '../../receiver/session/session.js';
import { createLog } from '../log.js';
import { type Answer, createProblemLog, waitFor } from './conversation.js';

/** On a serial port, long enough to try every baud rate. */
const PATIENCE_MS = { serial: 20_000, tcp: 5000 };

/** Finds the receiver and sends it one command, or raw text. Nothing else that is sent changes anything. */
export async function sendToReceiver(
  spec: Extract<ReceiverSpec, { kind: 'serial' | 'tcp' }>,
  command: ReceiverCommand | string,
): Promise<Answer> {
  const log = spec.kind === 'serial' && spec.baud === null ? createLog() : createProblemLog();
  const sessionEvents: SessionEvents = {
    write: (bytes) => link.write(bytes),
    setBaud: (baud) => link.setBaud(baud),
    notify: (notice) => notice.topic === 'receiver baud' && log(notice),
  };
  const session = new ReceiverSession(sessionEvents, { contactOnly: true });
  const driver = new RealTimeDriver(session);
  const act = (action: (nowMs: number) => void): void => {
    action(monotonicMs());
    driver.rearm();
  };
  const parser = new ReceiverParser({
    onMessage: (message): void => session.receive(message, monotonicMs()),
    onDiscard: (): void => session.noteDiscarded(monotonicMs()),
  });
  const parserDriver = new RealTimeDriver(parser);
  const linkEvents: ReceiverLinkEvents = {
    onUp: (port) => act((nowMs) => session.linkUp(port, nowMs)),
    onDown: () => act((nowMs) => session.linkDown(nowMs)),
    onData(bytes) {
      act((nowMs) => parser.push(bytes, nowMs));
      parserDriver.rearm();
    },
    onEnd() {},
    notify: createProblemLog(),
  };
  const link = await openReceiver(spec, linkEvents, { failFast: true });

  try {
    // One that talks but ignores our question may still know the user's command.
    const isFound = (): true | null => ['ready', 'unanswered'].includes(session.status().phase) || null;
    if (!(await waitFor(isFound, PATIENCE_MS[spec.kind])))
      throw new UserError(
        `No receiver answers${spec.kind === 'serial' ? ' at any baud rate' : ''}. ` +
          'Check its power and its cable, and that no other program has the port.',
      );
    const outcome = await new Promise<CommandOutcome>((resolve) =>
      act((nowMs) =>
        typeof command === 'string'
          ? session.sendRaw(command, nowMs, resolve)
          : session.send(command, nowMs, resolve),
      ),
    );
    return {
      lines: 'lines' in outcome ? outcome.lines : [],
      failure: outcome.status === 'accepted' ? null : `The command failed: ${describeFailure(outcome)}.`,
    };
  } finally {
    driver.stop();
    parserDriver.stop();
    await link.close();
  }
}
