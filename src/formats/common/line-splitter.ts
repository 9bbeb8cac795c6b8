import { stripVTControlCharacters } from 'node:util';
import { codeOf, CR, ESC, HASH, LF, SPACE } from '../../support/ascii.js';
import { LineCursor } from './line-cursor.js';
import type { ChunkParser } from './record.js';

/** Several times what the longest message takes in any format. */
const LONGEST_LINE_BYTES = 65_536;
/** Logs that were joined together have one in the middle. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const SLASH = codeOf('/');
const SEMICOLON = codeOf(';');

export interface LineEvents {
  /** A line that is not blank, trimmed. `isCut` marks a last line that has no line end. */
  onLine(line: LineCursor, lineNumber: number, isCut: boolean): void;
  onTooLong(lineNumber: number): void;
}

/** Control bytes count too: a power cut leaves zeros, and DOS an end mark. */
function isBlank(byte: number): boolean {
  return byte <= SPACE && byte !== ESC;
}

export function isComment(line: LineCursor): boolean {
  const first = line.peek();
  const isDoubleSlash = first === SLASH && line.peek(1) === first;
  return first === HASH || first === SEMICOLON || isDoubleSlash;
}

/** Undoes the colours of `candump -c`, and the no-break spaces of a log pasted from a web page. */
export function plainText(text: string): string {
  return stripVTControlCharacters(text.replace(/\xc2?\xa0/g, ' ')).trim();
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

  push(bytes: Uint8Array): void {
    // A Buffer's search is native, and much faster than a loop over the bytes.
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let start = 0;
    let lfAt = chunk.indexOf(LF);
    let crAt = chunk.indexOf(CR);
    while (lfAt >= 0 || crAt >= 0) {
      const isCr = crAt >= 0 && (lfAt < 0 || crAt < lfAt);
      const at = isCr ? crAt : lfAt;
      if (this.heldBytes > 0) {
        this.hold(chunk, start, at);
        this.emitHeld(false);
      } else if (at > start || isCr || !this.isAfterCr) {
        this.emit(chunk, start, at, false);
      }
      this.isAfterCr = isCr;
      start = at + 1;
      if (isCr) crAt = chunk.indexOf(CR, start);
      else lfAt = chunk.indexOf(LF, start);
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
    while (line.at < line.end && isBlank(bytes[line.at]!)) line.at++;
    while (line.at < line.end && isBlank(bytes[line.end - 1]!)) line.end--;
    if (line.at < line.end) this.events.onLine(line, this.lineNumber, isCut);
  }
}

/** The lines at the start of a log, without its comments. */
export function sampleLines(head: Uint8Array): string[] {
  const lines: string[] = [];
  const splitter = new LineSplitter({
    onLine(line): void {
      if (!isComment(line)) lines.push(plainText(line.text()));
    },
    onTooLong(): void {},
  });
  splitter.push(head);
  splitter.end();
  return lines;
}
