import type { N2kMessage } from '../../n2k/frame.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { type BusDecoder, loadBusDecoder } from './decoder.js';
import { concludeBusLog, readBusLog, type ReadOptions } from './read-log.js';
import type { BusFormat } from '../../formats/common/record.js';

function jsonLine(decoder: BusDecoder, message: N2kMessage, timeMs: number | null): string {
  const { priority, pgn, src, dst, data } = message;
  const json = JSON.stringify({
    timestamp: timeMs === null ? null : new Date(timeMs).toISOString(),
    prio: priority,
    pgn,
    src,
    dst,
    ...decoder.decode(message),
    data: Buffer.from(data).toString('hex').toUpperCase(),
  });
  // JSON leaves some of the characters that steer a terminal as they are.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${json.replace(/[^ -~]/g, escape)}\n`;
}

/** Writes each message of a bus log as a line of JSON, and the summary to standard error. */
export async function decodeBusLog(
  log: OpenLog,
  format: BusFormat,
  output: LogOutput,
  options: ReadOptions,
): Promise<void> {
  const decoder = await loadBusDecoder();
  const onMessage = (message: N2kMessage, timeMs: number | null): void =>
    output.writeText(jsonLine(decoder, message, timeMs));
  const tally = await readBusLog(log, format, { onMessage }, () => output.drain(), options);
  await output.drain();
  concludeBusLog(log, tally, options);
}
