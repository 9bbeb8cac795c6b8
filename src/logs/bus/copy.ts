import type { BusLogEvents } from './reader.js';
import type { BusWriter } from './writer.js';

/** The time given to a log that has none. Not 0, which `log2asc` takes for "not started". */
const UNTIMED_MS = 1000;

/** The events that copy a log to a writer. A format of frames gets each frame as it stands, even of a broken packet. */
export function copyTo(writer: BusWriter): BusLogEvents {
  const writeMessage: BusLogEvents['onMessage'] = (message, timeMs) =>
    writer.writeMessage(message, timeMs ?? UNTIMED_MS);
  if (writer.unit === 'message') return { onMessage: writeMessage };
  return {
    onFrame: (frame, timeMs) => writer.writeFrame(frame, timeMs ?? UNTIMED_MS),
    onWholeRecord: writeMessage,
  };
}
