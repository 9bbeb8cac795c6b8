import { codeOf, CR, HASH, LF, SPACE } from './ascii.js';
import { LineCursor } from './line-cursor.js';
import type { ChunkParser } from './record.js';

/** Several times what the longest message takes in any format. */
export const LONGEST_LINE_BYTES = 65_536;
/** Logs that were joined together have one in the middle. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const SLASH = codeOf('/');
const SEMICOLON = codeOf(';');

export interface LineEvents {
  /** A line that is not blank, trimmed. `isCut` marks a last line that has no line end. */
  onLine(line: LineCursor, lineNumber: number, isCut: boolean): void;
  onTooLong(lineNumber: number): void;
}

export function isComment(line: LineCursor): boolean {
  const first = line.peek();
  const isDoubleSlash = first === SLASH && line.peek(1) === first;
  return first === HASH || first === SEMICOLON || isDoubleSlash;
}

/** Finds lines that end in LF, CR or CRLF. Only one that spans two chunks is copied. */
export class LineSplitter implements ChunkParser {
  private readonly line = new LineCursor();
  private readonly held = Buffer.allocUnsafe(LONGEST_LINE_BYTES);
  /** Goes on counting past what `held` can take. */
  private heldBytes = 0;
  private lineNumber = 0;
  private isAfterCr = false;

  constructor(private readonly events: LineEvents) {}

  push(chunk: Uint8Array): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (byte > CR || (byte !== LF && byte !== CR)) continue;
      if (this.heldBytes > 0) {
        this.hold(chunk, start, at);
        this.emitHeld(false);
      } else if (at > start || byte === CR || !this.isAfterCr) {
        this.emit(chunk, start, at, false);
      }
      this.isAfterCr = byte === CR;
      start = at + 1;
    }
    this.hold(chunk, start, chunk.length);
  }

  end(): void {
    if (this.heldBytes > 0) this.emitHeld(true);
  }

  private hold(chunk: Uint8Array, start: number, end: number): void {
    const total = this.heldBytes + end - start;
    if (total <= LONGEST_LINE_BYTES) this.held.set(chunk.subarray(start, end), this.heldBytes);
    this.heldBytes = total;
  }

  private emitHeld(isCut: boolean): void {
    const length = this.heldBytes;
    this.heldBytes = 0;
    this.emit(this.held, 0, length, isCut);
  }

  private emit(bytes: Uint8Array, start: number, end: number, isCut: boolean): void {
    this.lineNumber++;
    if (end - start > LONGEST_LINE_BYTES) return this.events.onTooLong(this.lineNumber);
    const line = this.line.moveTo(bytes, start, end);
    line.takeText(BYTE_ORDER_MARK);
    // Control bytes go with the spaces: a power cut leaves zeros, and DOS an end mark.
    while (line.at < line.end && bytes[line.at]! <= SPACE) line.at++;
    while (line.at < line.end && bytes[line.end - 1]! <= SPACE) line.end--;
    if (line.at < line.end) this.events.onLine(line, this.lineNumber, isCut);
  }
}

/** The lines at the start of a log, without its comments. */
export function sampleLines(head: Uint8Array): string[] {
  const lines: string[] = [];
  const splitter = new LineSplitter({
    onLine(line): void {
      if (!isComment(line)) lines.push(line.text());
    },
    onTooLong(): void {},
  });
  splitter.push(head);
  splitter.end();
  return lines;
}
