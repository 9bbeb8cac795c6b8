import { ReceiverParser } from '../../receiver/framing/parser.js';
import type { ParserEvents } from '../../receiver/framing/scanner.js';
import type { OpenLog } from '../input/open-log.js';
import { mayShowProgress } from '../input/progress.js';
import { ReceiverTally } from './tally.js';

interface ReadOptions extends Pick<ParserEvents, 'onDiscard'> {
  readonly progress?: boolean;
}

/** Parses a whole receiver log. `afterChunk` is the place to wait for a slow output. */
export async function readReceiverLog(
  log: OpenLog,
  onMessage: ParserEvents['onMessage'],
  afterChunk?: () => void | Promise<void>,
  { progress = mayShowProgress(), onDiscard }: ReadOptions = {},
): Promise<ReceiverTally> {
  const tally = new ReceiverTally();
  const parser = new ReceiverParser({
    onMessage(message, offset, length): void {
      tally.addMessage(message);
      onMessage(message, offset, length);
    },
    onDiscard(discard): void {
      tally.addDiscard(discard);
      onDiscard?.(discard);
    },
  });
  for await (const chunk of log.chunks({ progress })) {
    parser.push(chunk);
    await afterChunk?.();
  }
  parser.end();
  return tally;
}
