import { ReceiverParser } from '../../receiver/framing/parser.js';
import type { ParserEvents } from '../../receiver/framing/scanner.js';
import type { OpenLog } from '../input/open-log.js';
import { mayShowProgress } from '../input/progress.js';
import { ReceiverTally } from './tally.js';

export function talliedParser(listener: ParserEvents, tally: ReceiverTally): ReceiverParser {
  return new ReceiverParser({
    onMessage(message, offset, length): void {
      tally.addMessage(message);
      listener.onMessage(message, offset, length);
    },
    onPrefix: (text) => listener.onPrefix?.(text),
    onDiscard(discard): void {
      tally.addDiscard(discard);
      listener.onDiscard?.(discard);
    },
  });
}

/** Parses a whole receiver log. `afterChunk` is the place to wait for a slow output. */
export async function readReceiverLog(
  log: OpenLog,
  listener: ParserEvents,
  afterChunk?: () => void | Promise<void>,
  { progress = mayShowProgress() }: { readonly progress?: boolean } = {},
): Promise<ReceiverTally> {
  const tally = new ReceiverTally();
  const parser = talliedParser(listener, tally);
  for await (const chunk of log.chunks({ progress })) {
    parser.push(chunk);
    await afterChunk?.();
  }
  parser.end();
  return tally;
}
