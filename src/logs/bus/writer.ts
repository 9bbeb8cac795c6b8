import { type CanFrame, FRAME_BYTES, type N2kMessage } from '../../n2k/frame.js';
import { framingOf } from '../../n2k/framing.js';
import { MessageSplitter } from '../../n2k/splitter.js';
import type { LogOutput } from '../output/log-output.js';
import { putActisenseLine } from '../../formats/actisense-ascii.js';
import { putCanboatLine, WHOLE_MESSAGES_MARK } from '../../formats/canboat.js';
import { putCandumpLine } from '../../formats/candump.js';
import { putJsonLine } from '../../formats/json.js';
import { putYdRawLine } from '../../formats/ydraw.js';
import { FrameJoiner } from './frame-joiner.js';

export const OUTPUT_FORMATS = ['candump', 'canboat', 'actisense', 'ydraw', 'json'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

/** Takes frames or whole messages, and splits or joins them as its format needs. Times are ms since 1970. */
export interface BusWriter {
  /** What one line of the format holds. */
  readonly unit: 'frame' | 'message';
  writeFrame(frame: CanFrame, timeMs: number): void;
  writeMessage(message: N2kMessage, timeMs: number): void;
}

type PutLine<T> = (view: DataView, at: number, item: T, timeMs: number) => number;

const MOST_BYTES_AROUND_PAYLOAD = 128;
const MOST_BYTES_PER_PAYLOAD_BYTE = 3;

function writeLine<T extends CanFrame | N2kMessage>(
  output: LogOutput,
  put: PutLine<T>,
  item: T,
  timeMs: number,
): void {
  const at = output.reserve(MOST_BYTES_AROUND_PAYLOAD + item.data.length * MOST_BYTES_PER_PAYLOAD_BYTE);
  output.commit(put(output.view, at, item, timeMs));
}

class FrameWriter implements BusWriter {
  readonly unit = 'frame';
  private readonly splitter = new MessageSplitter(framingOf);

  constructor(
    private readonly output: LogOutput,
    private readonly put: PutLine<CanFrame>,
  ) {}

  writeFrame(frame: CanFrame, timeMs: number): void {
    writeLine(this.output, this.put, frame, timeMs);
  }

  writeMessage(message: N2kMessage, timeMs: number): void {
    for (const frame of this.splitter.split(message)) this.writeFrame(frame, timeMs);
  }
}

class MessageWriter implements BusWriter {
  readonly unit = 'message';
  private readonly joiner = new FrameJoiner({
    onMessage: (message, timeMs): void => this.writeMessage(message, timeMs),
  });

  constructor(
    protected readonly output: LogOutput,
    private readonly put: PutLine<N2kMessage>,
  ) {}

  writeFrame(frame: CanFrame, timeMs: number): void {
    this.joiner.receive(frame, timeMs);
  }

  writeMessage(message: N2kMessage, timeMs: number): void {
    writeLine(this.output, this.put, message, timeMs);
  }
}

/** A short fast-packet message looks like one frame of a longer one, so the first is announced as whole. */
class CanboatWriter extends MessageWriter {
  private isStyleEvident = false;

  override writeMessage(message: N2kMessage, timeMs: number): void {
    if (!this.isStyleEvident && framingOf(message.pgn) === 'fast') {
      this.isStyleEvident = true;
      if (message.data.length <= FRAME_BYTES) this.output.writeText(`${WHOLE_MESSAGES_MARK}\n`);
    }
    super.writeMessage(message, timeMs);
  }
}

export function createBusWriter(format: OutputFormat, output: LogOutput): BusWriter {
  switch (format) {
    case 'candump':
      return new FrameWriter(output, putCandumpLine);
    case 'ydraw':
      return new FrameWriter(output, putYdRawLine);
    case 'canboat':
      return new CanboatWriter(output, putCanboatLine);
    case 'actisense':
      return new MessageWriter(output, putActisenseLine);
    case 'json':
      return new MessageWriter(output, putJsonLine);
  }
}
