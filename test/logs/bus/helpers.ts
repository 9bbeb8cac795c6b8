import { copyTo } from '../../../src/logs/bus/convert-log.js';
import { detectBusFormat } from '../../../src/logs/bus/detect.js';
import { BusLogReader, type ChosenFormat } from '../../../src/logs/bus/reader.js';
import type { CanFrame, N2kMessage } from '../../../src/n2k/frame.js';
import { type BusWriter, createBusWriter, type OutputFormat } from '../../../src/logs/bus/writer.js';
import { LogOutput } from '../../../src/logs/output/log-output.js';

export function written(format: OutputFormat, write: (writer: BusWriter) => void) {
  let text = '';
  const output = new LogOutput({
    write: (bytes) => (text += Buffer.from(bytes).toString()),
    drain: async () => {},
  });
  write(createBusWriter(format, output));
  output.flush();
  return text;
}

/** Everything that the reader finds in a log, whose format is detected from its first 64 KiB. */
export function read(log: string | Uint8Array, chunkBytes = Infinity, format?: ChosenFormat) {
  const bytes = typeof log === 'string' ? Buffer.from(log) : log;
  const head = bytes.subarray(0, 65_536);
  format ??= detectBusFormat(head)!;
  const found = {
    format: format.name,
    frames: [] as (CanFrame & { timeMs: number | null })[],
    messages: [] as (N2kMessage & { timeMs: number | null })[],
    skips: [] as string[],
  };
  const reader = new BusLogReader(format, head, {
    onFrame: (frame, timeMs) => found.frames.push({ ...frame, timeMs }),
    onMessage: (message, timeMs) => found.messages.push({ ...message, timeMs }),
    onSkip: (cause, position) => found.skips.push(`${cause} at ${position}`),
  });
  for (let at = 0; at < bytes.length; at += chunkBytes) reader.push(bytes.subarray(at, at + chunkBytes));
  reader.end();
  return found;
}

export const rewritten = (log: Uint8Array, format: OutputFormat) =>
  written(format, (writer) => {
    const head = log.subarray(0, 65_536);
    const reader = new BusLogReader(detectBusFormat(head)!, head, copyTo(writer));
    reader.push(log);
    reader.end();
  });
