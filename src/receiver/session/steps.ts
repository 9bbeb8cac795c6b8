import { checkedCommand, type ReceiverCommand } from '../commands/parse.js';
import type { CommandOutcome } from './command-queue.js';

/**
 * A conversation with the receiver: it yields each command and is resumed with the outcome.
 * It is dropped midway when the link goes down, or the receiver restarts or stops answering.
 */
export type Steps<Result> = Generator<ReceiverCommand, Result, CommandOutcome>;

/** The lines of the reply; none when the receiver refuses or ignores the question. */
export function* ask(text: string): Steps<readonly string[]> {
  const outcome = yield checkedCommand(text);
  return outcome.status === 'accepted' ? outcome.lines : [];
}

/** Sends a second time after silence, since noise may have hit the command or its reply. */
export function* insist(command: ReceiverCommand): Steps<CommandOutcome> {
  const outcome = yield command;
  return outcome.status === 'timed-out' ? yield command : outcome;
}
