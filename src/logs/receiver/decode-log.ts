import type { ReceiverMessage } from '../../receiver/message.js';
import { UserError } from '../../support/errors.js';
import type { OpenLog } from '../input/open-log.js';
import { CsvTable } from '../output/csv-table.js';
import type { LogOutput } from '../output/log-output.js';
import { parseLoggerStamp } from '../receiver-conversion/logger-stamp.js';
import { readReceiverLog } from './read-receiver-log.js';
import { concludeReceiverLog } from './summary.js';

export interface ReceiverDecodeOptions {
  readonly strict: boolean;
  readonly progress: boolean;
  readonly asCsv?: boolean;
  /** Only the messages of these names. */
  readonly sentences?: readonly string[] | undefined;
}

function plain(message: ReceiverMessage, hexPrefix: string = ''): object {
  return message.type === 'unknown-block'
    ? { ...message, data: hexPrefix + Buffer.from(message.data).toString('hex') }
    : message;
}

export function receiverJsonLine(message: ReceiverMessage): string {
  return `${JSON.stringify(plain(message))}\n`;
}

/** What a user may call it: `HDT` or `HEHDT`, `PSAT,HPR` or `HPR`. */
function namesOf(message: ReceiverMessage): string[] {
  if (message.type === 'unknown-sentence') return [message.address, message.address.slice(2)];
  if (message.type === 'unknown-block') return [`Bin${message.id}`];
  const { type } = message;
  return [type, type.slice(type.indexOf(',') + 1), `${'talker' in message ? message.talker : ''}${type}`];
}

/** A logger's time, where it has a date. */
function timestampOf(prefix: string): string | null {
  const stamp = parseLoggerStamp(prefix);
  return stamp?.wrapMs === null ? new Date(stamp.timeMs).toISOString() : null;
}

/** Writes each message of a receiver log as a line of JSON or rows of a table, and then the summary. */
export async function decodeReceiverLog(
  log: OpenLog,
  output: LogOutput,
  options: ReceiverDecodeOptions,
): Promise<void> {
  const wanted = options.sentences?.map((name) => name.replace(/^\$/, '').toUpperCase());
  const table = options.asCsv ? new CsvTable(output) : null;
  let prefix = '';
  let hasMatched = false;
  function onMessage(message: ReceiverMessage): void {
    if (wanted === undefined || namesOf(message).some((name) => wanted.includes(name.toUpperCase()))) {
      hasMatched = true;
      if (table === null) output.writeText(receiverJsonLine(message));
      else table.add({ timestamp: timestampOf(prefix), ...plain(message, '0x') });
    }
    prefix = '';
  }
  const onPrefix = (text: string): void => void (prefix = text);
  const tally = await readReceiverLog(log, { onMessage, onPrefix }, () => output.drain(), options);
  table?.flush();
  await output.drain();
  concludeReceiverLog(log, tally, options);
  if (!hasMatched)
    throw new UserError(`${log.name} has no ${wanted?.join(' or ')}. The summary names what it has.`);
}
