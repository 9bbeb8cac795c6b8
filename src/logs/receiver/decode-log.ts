import type { ReceiverMessage } from '../../receiver/message.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { readReceiverLog } from './read-receiver-log.js';
import { concludeReceiverLog } from './summary.js';

function jsonLine(message: ReceiverMessage): string {
  const plain =
    message.type === 'unknown-block'
      ? { ...message, data: Buffer.from(message.data).toString('hex') }
      : message;
  return `${JSON.stringify(plain)}\n`;
}

/** Writes one line of JSON for each message of a receiver log, and then the summary. */
export async function decodeReceiverLog(
  log: OpenLog,
  output: LogOutput,
  options: { strict: boolean; progress: boolean },
): Promise<void> {
  const onMessage = (message: ReceiverMessage): void => output.writeText(jsonLine(message));
  const tally = await readReceiverLog(log, { onMessage }, () => output.drain(), options);
  await output.drain();
  concludeReceiverLog(log, tally, options);
}
