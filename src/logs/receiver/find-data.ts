import { UserError } from '../../support/errors.js';
import { detectBusFormat } from '../bus/detect.js';
import type { OpenLog } from '../input/open-log.js';
import { talliedParser } from './read-receiver-log.js';
import { concludeReceiverLog } from './summary.js';
import { ReceiverTally } from './tally.js';

/** No message is longer than this, so what lies further before the first is of no use. */
const KEPT_BYTES = 64 * 1024;

/** Reads up to a receiver's first message, and gives the log from there. Without one, says what the file is. */
export async function findReceiverData(log: OpenLog): Promise<OpenLog> {
  const tally = new ReceiverTally();
  const parser = talliedParser({ onMessage: () => undefined }, tally);
  const rest = log.chunks()[Symbol.asyncIterator]();
  let kept = Buffer.alloc(0);
  while (tally.usableCount === 0) {
    const next = await rest.next();
    if (next.done === true) break;
    kept = Buffer.concat([kept.subarray(-KEPT_BYTES), next.value]);
    parser.push(next.value);
  }
  parser.end();
  if (tally.usableCount === 0) {
    const format = detectBusFormat(log.head);
    if (format === null) concludeReceiverLog(log, tally);
    throw new UserError(
      `${log.name} is a bus log (${format?.name}), not a receiver's output. Play it with: gnss2n2k replay`,
    );
  }
  return {
    name: log.name,
    head: log.head,
    get problem(): string | null {
      return log.problem;
    },
    async *chunks(): AsyncGenerator<Uint8Array> {
      yield kept;
      yield* { [Symbol.asyncIterator]: () => rest };
    },
    close: () => log.close(),
  };
}
