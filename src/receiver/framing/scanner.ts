import {
  BANG,
  COLON,
  CR,
  DOLLAR,
  GREATER,
  HASH,
  hasTextAt,
  isLineEnd,
  LF,
  SPACE,
  TAB,
} from '../../support/ascii.js';
import { SentenceDecoder } from '../sentences/decoder.js';
import { RTCM3, UBX } from './foreign-frames.js';
import { BLOCK_MARK } from './frames.js';
import { scanBlock, scanForeignFrame } from './scan-binary.js';
import { INCOMPLETE, NO_MATCH, ScanInput, type ParserEvents } from './scan-input.js';
import { scanReply, scanTss1 } from './scan-line.js';
import { scanSentence } from './scan-sentence.js';

export type { ParserEvents };

/**
 * Finds the messages in a buffer. Every decision rests on the bytes alone, never on where a chunk ended:
 * what cannot be decided yet is left for the next call. After a false start it goes on from the next byte.
 */
export class Scanner {
  private readonly input: ScanInput;
  private readonly decoder: SentenceDecoder;
  private lineOffset = 0;
  private afterCrOffset = -1;
  private sawLf = false;
  private inComment = false;

  constructor(bytes: Uint8Array, events: ParserEvents) {
    this.input = new ScanInput(bytes, events);
    this.decoder = new SentenceDecoder(bytes);
  }

  /**
   * Returns how many of the first `end` bytes it consumed; the caller moves the rest to the front.
   * It does not wait for the end of anything that starts before `giveUpBefore`.
   */
  scan(end: number, giveUpBefore: number): number {
    const { input } = this;
    const { bytes } = input;
    input.end = end;
    let at = 0;
    while (at < end) {
      const byte = bytes[at]!;
      if (isLineEnd(byte)) {
        this.endLine(byte, at++);
        continue;
      }
      input.noMoreData = at < giveUpBefore;
      const next = this.step(byte, at);
      if (next >= 0) at = next;
      else if (next === INCOMPLETE && !input.noMoreData) break;
      else input.gap.add(byte, input.base + at++, input.line);
    }
    input.base += at;
    return at;
  }

  /** The stream broke off: what follows starts afresh. */
  interrupt(): void {
    this.inComment = false;
    this.lineOffset = this.input.base;
    this.input.gap.close();
  }

  private endLine(byte: number, at: number): void {
    const { input } = this;
    const offset = input.base + at;
    if (byte === CR) this.afterCrOffset = offset + 1;
    else this.sawLf = true;
    if (byte === CR || offset !== this.afterCrOffset) input.line++;
    // Where lines end in LF, a `#` after CR is a damaged LF, and must not hide the next sentence.
    if (byte === LF || !this.sawLf) this.lineOffset = offset + 1;
    this.inComment = false;
    input.gap.endLine();
  }

  private step(byte: number, at: number): number {
    const { input } = this;
    if (this.inComment) {
      if (byte >= SPACE || byte === TAB) return NO_MATCH;
      this.inComment = false;
    }
    if (byte === DOLLAR) return this.afterDollar(at);
    if (byte === COLON) return scanTss1(input, at);
    if (byte === BANG) return scanSentence(input, this.decoder, at);
    if (byte === RTCM3.firstByte) return scanForeignFrame(input, RTCM3, at);
    if (byte === UBX.firstByte) return scanForeignFrame(input, UBX, at);
    this.inComment = byte === HASH && input.base + at === this.lineOffset && !input.gap.isBinary();
    return this.inComment ? input.discard('text', at, at + 1, null) : NO_MATCH;
  }

  private afterDollar(start: number): number {
    const { input } = this;
    const { bytes, end } = input;
    if (start + 1 === end) return INCOMPLETE;
    if (bytes[start + 1] === GREATER) return scanReply(input, start);
    const isBlock = start + BLOCK_MARK.length <= end && hasTextAt(bytes, start, BLOCK_MARK);
    return isBlock ? scanBlock(input, start) : scanSentence(input, this.decoder, start);
  }
}
