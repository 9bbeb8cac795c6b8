import { isoRequestPgn } from '../../../pgn/index.js';
import type { BrokenMessage } from '../../n2k/broken-message.js';
import { type CanFrame, canIdOf, FRAME_BYTES, headerOf, type N2kMessage } from '../../n2k/frame.js';
import { isTransportPgn, MAX_TRANSPORT_BYTES } from '../../n2k/transport.js';
import { CauseTally } from '../input/cause-tally.js';
import { RECEIVER_MESSAGE } from './detect.js';
import { FrameJoiner } from './frame-joiner.js';
import { LogInterfaces } from './interfaces.js';
import { LineCursor } from '../../formats/common/line-cursor.js';
import { isComment, LineSplitter, plainText, sampleLines } from '../../formats/common/line-splitter.js';
import {
  type LocatedSink,
  type BusFormat,
  type ChunkParser,
  CLOCK_STEP_MS,
  HIGHEST_PGN,
  isBusHeader,
  type SkipCause,
  type TextFormat,
} from '../../formats/common/record.js';
import { TIME_LIMIT_MS } from '../../formats/common/time-text.js';

/** What to read of a log that holds more than one thing. */
export interface ContentChoice {
  /** Without it, the log's first lines decide. */
  readonly read?: 'bus' | 'receiver' | undefined;
  /** Without it, all are read. */
  readonly interface?: string | undefined;
}

export type ChosenFormat = BusFormat & { readonly choice?: ContentChoice };

/** A time is ms since 1970, or null where the log has none. A position is a line number, or in a binary log a byte offset. */
type Handler<T> = (item: T, timeMs: number | null, position: number) => void;

export interface BusLogEvents {
  /** A frame that stands in the log. */
  readonly onFrame?: Handler<CanFrame>;
  /** A message that stands in the log whole. With `onFrame`, this is all the traffic, once. */
  readonly onWholeRecord?: Handler<N2kMessage>;
  /** Every message, whether it stood there whole or was joined from frames. */
  readonly onMessage?: Handler<N2kMessage>;
  readonly onBrokenPacket?: Handler<BrokenMessage>;
  /** A receiver's sentence among the traffic. Without this, it counts as skipped. */
  readonly onSentence?: Handler<string>;
  readonly onSkip?: (cause: SkipCause, position: number) => void;
}

export interface BusTally {
  readonly format: ChosenFormat;
  frames: number;
  messages: number;
  readonly skips: CauseTally<SkipCause, number>;
  readonly interfaces: Pick<LogInterfaces<unknown>, 'all'>;
}

function isSameMessage(one: N2kMessage, other: N2kMessage): boolean {
  return one.pgn === other.pgn && one.src === other.src && Buffer.compare(one.data, other.data) === 0;
}

function isPossibleTime(timeMs: number | null): boolean {
  return timeMs === null || (timeMs >= 0 && timeMs < TIME_LIMIT_MS);
}

/** Reads a bus log in chunks of any size. `head` is what its format was detected from, and is pushed too. */
export class BusLogReader implements ChunkParser {
  readonly tally: BusTally;
  private readonly parser: ChunkParser;
  /** Each interface is a bus of its own, whose packets are joined apart from the others'. */
  private readonly interfaces: LogInterfaces<FrameJoiner>;
  private interfaceName = '';
  private position = 0;
  private timeMs: number | null = null;
  /** The log's time without the steps of its logger's clock, which would time out packets under way. */
  private steadyMs = 0;
  private mayBeCut = false;
  /** What the last record gave when it was joined. */
  private lastJoined: N2kMessage | null = null;

  constructor(
    format: ChosenFormat,
    head: Uint8Array,
    private readonly events: BusLogEvents,
  ) {
    const interfaces = new LogInterfaces(format.choice?.interface, () => this.createJoiner());
    this.interfaces = interfaces;
    this.tally = { format, frames: 0, messages: 0, skips: new CauseTally(), interfaces };
    const sink: LocatedSink = {
      frame: (frame, timeMs) => this.takeFrame(frame, timeMs),
      message: (message, timeMs) => this.takeMessage(message, timeMs),
      sentence: (text, timeMs) => this.takeSentence(text, timeMs),
      setInterface: (name) => (this.interfaceName = name),
      locate: (offset) => (this.position = offset),
      skip: (cause) => this.skipRecord(cause),
    };
    this.parser = format.kind === 'stream' ? format.createParser(sink) : this.readLines(format, head, sink);
  }

  /** The position of the record that was read last. */
  get lastPosition(): number {
    return this.position;
  }

  push(chunk: Uint8Array): void {
    this.parser.push(chunk);
  }

  end(): void {
    this.parser.end();
    for (const { state: joiner } of this.interfaces.all) joiner.flush(this.steadyMs);
    this.interfaces.demandWanted();
  }

  private createJoiner(): FrameJoiner {
    return new FrameJoiner({
      onMessage: (message): void => {
        this.lastJoined = message;
        this.giveMessage(message);
      },
      onBroken: (broken): void => {
        this.skip('broken packet');
        this.events.onBrokenPacket?.(broken, this.timeMs, this.position);
      },
    });
  }

  private readLines(format: TextFormat, head: Uint8Array, sink: LocatedSink): ChunkParser {
    const parse = format.createParser(sink, sampleLines(head));
    const { directive, statesLength = false } = format;
    return new LineSplitter({
      onLine: (line, lineNumber, isCut): void => {
        if (isComment(line) && !directive?.test(line.text())) return;
        this.position = lineNumber;
        this.interfaceName = '';
        this.mayBeCut = isCut && !statesLength;
        const start = line.at;
        let cause = parse(line);
        if (cause === 'unreadable line') {
          line.at = start;
          const plain = plainText(line.text());
          cause = plain === '' ? null : parse(LineCursor.over(plain));
        }
        if (cause === null) return;
        line.at = start;
        const isStray = cause === 'unreadable line' && RECEIVER_MESSAGE.test(line.text());
        if (!isStray && cause !== 'NMEA 0183 sentence') return this.skipRecord(cause);
        this.interfaceName = '';
        this.takeSentence(line.text(), null);
      },
      onTooLong: (lineNumber): void => this.skip('line too long', lineNumber),
    });
  }

  /** The joiner of the current record's interface. Null when that is not wanted, and the record is skipped. */
  private enterInterface(): FrameJoiner | null {
    const { isWanted, state } = this.interfaces.count(this.interfaceName);
    if (!isWanted) this.skip('other interface');
    return isWanted ? state : null;
  }

  private skipRecord(cause: SkipCause): void {
    // The frames of another interface may be of any kind.
    if (cause !== 'not an NMEA 2000 frame' || this.enterInterface() !== null) this.skip(cause);
  }

  private takeSentence(text: string, timeMs: number | null): void {
    if (this.events.onSentence === undefined) return this.skip('NMEA 0183 sentence');
    if (!isPossibleTime(timeMs)) return this.skip('impossible value');
    if (this.enterInterface() !== null) this.events.onSentence(text, timeMs, this.position);
  }

  private skip(cause: SkipCause, position: number = this.position): void {
    this.tally.skips.add(cause, position);
    this.events.onSkip?.(cause, position);
  }

  private giveMessage(message: N2kMessage): void {
    this.tally.messages++;
    this.events.onMessage?.(message, this.timeMs, this.position);
  }

  private takeTime(timeMs: number | null): boolean {
    if (!isPossibleTime(timeMs)) return false;
    const stepMs = (timeMs ?? 0) - (this.timeMs ?? 0);
    if (Math.abs(stepMs) < CLOCK_STEP_MS) this.steadyMs += stepMs;
    this.timeMs = timeMs;
    return true;
  }

  /** A line cut between two bytes still parses; but only a request is normally shorter than a frame. */
  private isCut(pgn: number, data: Uint8Array): boolean {
    return this.mayBeCut && data.length < (pgn === isoRequestPgn.pgn ? 3 : FRAME_BYTES);
  }

  private takeFrame(frame: CanFrame, timeMs: number | null): void {
    const joiner = this.enterInterface();
    if (joiner === null) return;
    if (this.mayBeCut && this.isCut(headerOf(frame.id).pgn, frame.data)) return this.skip('cut record');
    if (!this.takeTime(timeMs)) return this.skip('impossible value');
    this.tally.frames++;
    this.events.onFrame?.(frame, timeMs, this.position);
    joiner.receive(frame, this.steadyMs);
    this.lastJoined = null;
  }

  private takeMessage(message: N2kMessage, timeMs: number | null): void {
    const { pgn, data } = message;
    const joiner = this.enterInterface();
    if (joiner === null) return;
    if (pgn > HIGHEST_PGN) return this.skip('gateway pseudo-PGN');
    if (this.isCut(pgn, data)) return this.skip('cut record');
    if (data.length > MAX_TRANSPORT_BYTES) return this.skip('wrong length');
    if (!isBusHeader(message) || !this.takeTime(timeMs)) return this.skip('impossible value');
    // A log may hold a transfer's frames and then its message, as ours do. That is one message.
    const { lastJoined } = this;
    this.lastJoined = null;
    if (lastJoined !== null && !isTransportPgn(pgn) && isSameMessage(lastJoined, message)) return;
    this.events.onWholeRecord?.(message, timeMs, this.position);
    if (isTransportPgn(pgn) && data.length <= FRAME_BYTES) {
      joiner.receive({ id: canIdOf(message), data }, this.steadyMs);
    } else {
      this.giveMessage(message);
    }
  }
}
