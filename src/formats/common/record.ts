import { type CanFrame, isAddressable, type N2kHeader, type N2kMessage } from '../../n2k/frame.js';
import type { LineCursor } from './line-cursor.js';

export const HIGHEST_CAN_ID = 0x1fffffff;
/** Gateways report their own state under numbers above this. */
export const HIGHEST_PGN = 0x3ffff;

/** A log whose time jumps this far was not silent: its logger's clock was set. */
export const CLOCK_STEP_MS = 3_600_000;

/** Whether a CAN identifier can hold this header. */
export function isBusHeader({ pgn, priority, src, dst }: N2kHeader): boolean {
  const isPgn = pgn <= HIGHEST_PGN && (!isAddressable(pgn) || (pgn & 0xff) === 0);
  return isPgn && priority <= 7 && src <= 0xff && dst <= 0xff;
}

/** Why a part of a log gives no message. The text is what the user reads. */
export type SkipCause =
  | 'unreadable line'
  | 'line too long'
  | 'cut record'
  | 'wrong length'
  | 'wrong checksum'
  | 'impossible value'
  | 'stray bytes'
  | 'unknown record'
  | 'not an NMEA 2000 frame'
  | 'NMEA 0183 sentence'
  | 'Signal K delta'
  | 'other interface'
  | 'text above the header'
  | 'value rewritten by a spreadsheet'
  | 'gateway status'
  | 'gateway pseudo-PGN'
  | 'broken packet';

/** Takes what a format's parser finds. A time is null where the log has none. */
export interface RecordSink {
  frame(frame: CanFrame, timeMs: number | null): void;
  message(message: N2kMessage, timeMs: number | null): void;
  /** What a receiver sent, from a format that wraps it. */
  sentence?(text: string, timeMs: number | null): void;
  /** Names the interface or channel of the record being read. */
  setInterface?(name: string): void;
}

/** A sink for records that lie inside another format's, whose time replaces theirs unless it is null. */
export function atTime(sink: RecordSink, outerMs: () => number | null): RecordSink {
  return {
    frame: (frame, timeMs) => sink.frame(frame, outerMs() ?? timeMs),
    message: (message, timeMs) => sink.message(message, outerMs() ?? timeMs),
  };
}

/** Reads one line that is neither blank nor a comment. Null when nothing had to be skipped. */
export type LineParser = (line: LineCursor) => SkipCause | null;

export interface TextFormat {
  readonly kind: 'text';
  readonly name: string;
  /** Whether a line shows by itself that it is whole. */
  readonly statesLength?: boolean;
  /** Comments that the parser is given after all. */
  readonly directive?: RegExp;
  /** Whether it is made to hold a receiver's sentences beside the bus's messages. */
  readonly isMultiplexed?: boolean;
  /** Whether the first lines, comments included, bear its header or mark. */
  recognises?(lines: readonly string[]): boolean;
  /** `sample` is the log's first lines, for what one line cannot tell. */
  createParser(sink: RecordSink, sample: readonly string[]): LineParser;
}

export interface LocatedSink extends RecordSink {
  /** Gives the position that the next calls belong to. */
  locate(offset: number): void;
  skip(cause: SkipCause): void;
}

export interface ChunkParser {
  push(chunk: Uint8Array): void;
  end(): void;
}

/** A format that finds its own records in the bytes. */
export interface StreamFormat {
  readonly kind: 'stream';
  readonly positionUnit: PositionUnit;
  readonly name: string;
  recognises(head: Uint8Array): boolean;
  createParser(sink: LocatedSink): ChunkParser;
}

export type BusFormat = TextFormat | StreamFormat;

/** What a position in a log counts. */
export type PositionUnit = 'line' | 'byte';

export function positionUnitOf(format: BusFormat): PositionUnit {
  return format.kind === 'text' ? 'line' : format.positionUnit;
}
