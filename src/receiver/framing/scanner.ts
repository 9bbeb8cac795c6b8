import { decodeBlock } from '../binary/index.js';
import type { ReceiverMessage } from '../message.js';
import { SentenceDecoder, type Rejection } from '../sentences/decoder.js';
import { matchTss1, readTss1, TSS1_BYTES } from '../sentences/tss1.js';
import {
  asciiText,
  BANG,
  COLON,
  COMMA,
  COMMAND_LETTER,
  CR,
  DELETE,
  DOLLAR,
  GREATER,
  HASH,
  hasTextAt,
  hexDigit,
  hexPair,
  isCapital,
  isDigit,
  isLineEnd,
  LF,
  SPACE,
  STAR,
  TAB,
} from './ascii.js';
import type { Discard, DiscardCause } from './discard.js';
import { RTCM3, UBX, type ForeignFraming } from './foreign-frames.js';
import {
  BLOCK_HEADER_BYTES,
  BLOCK_MARK,
  BLOCK_TRAILER_BYTES,
  blockChecksum,
  sentenceChecksum,
} from './frames.js';
import { Gap } from './gap.js';
import { LONGEST_BLOCK_BYTES, LONGEST_SENTENCE_BYTES } from './limits.js';

export interface ParserEvents {
  /** `offset` and `length` place the message in the stream, without a sentence's line end. */
  readonly onMessage: (message: ReceiverMessage, offset: number, length: number) => void;
  readonly onDiscard?: (discard: Discard) => void;
}

// Each step returns the index after what it consumed, or one of these.
const INCOMPLETE = -1;
const NO_MATCH = -2;

const SHORTEST_ADDRESS = 2;
const LONGEST_ADDRESS = 15;
/** The colon, six hexadecimal digits and a space: more than a time of day has in common with TSS1. */
const TSS1_TELLING_BYTES = 8;

/**
 * Finds the messages in a buffer. Every decision rests on the bytes alone, never on where a chunk ended:
 * what cannot be decided yet is left for the next call. After a false start it goes on from the next byte.
 */
export class Scanner {
  private readonly decoder: SentenceDecoder;
  private readonly gap: Gap;
  private end = 0;
  private noMoreData = false;
  /** The stream offset of the buffer's first byte. */
  private base = 0;
  private line = 1;
  private lineOffset = 0;
  private afterCrOffset = -1;
  private sawLf = false;
  private inComment = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly events: ParserEvents,
  ) {
    this.decoder = new SentenceDecoder(bytes);
    this.gap = new Gap((discard) => events.onDiscard?.(discard));
  }

  /**
   * Returns how many of the first `end` bytes it consumed; the caller moves the rest to the front.
   * It does not wait for the end of anything that starts before `giveUpBefore`.
   */
  scan(end: number, giveUpBefore: number): number {
    const { bytes } = this;
    this.end = end;
    let at = 0;
    while (at < end) {
      const byte = bytes[at]!;
      if (isLineEnd(byte)) {
        this.endLine(byte, at++);
        continue;
      }
      this.noMoreData = at < giveUpBefore;
      const next = this.step(byte, at);
      if (next >= 0) at = next;
      else if (next === INCOMPLETE && !this.noMoreData) break;
      else this.gap.add(byte, this.base + at++, this.line);
    }
    this.base += at;
    return at;
  }

  /** The stream broke off: what follows starts afresh. */
  interrupt(): void {
    this.inComment = false;
    this.lineOffset = this.base;
    this.gap.close();
  }

  private endLine(byte: number, at: number): void {
    const offset = this.base + at;
    if (byte === CR) this.afterCrOffset = offset + 1;
    else this.sawLf = true;
    if (byte === CR || offset !== this.afterCrOffset) this.line++;
    // Where lines end in LF, a `#` after CR is a damaged LF, and must not hide the next sentence.
    if (byte === LF || !this.sawLf) this.lineOffset = offset + 1;
    this.inComment = false;
    this.gap.endLine();
  }

  private step(byte: number, at: number): number {
    if (this.inComment) {
      if (byte >= SPACE || byte === TAB) return NO_MATCH;
      this.inComment = false;
    }
    if (byte === DOLLAR) return this.afterDollar(at);
    if (byte === COLON) return this.tss1(at);
    if (byte === BANG) return this.sentence(at);
    if (byte === RTCM3.firstByte) return this.foreignFrame(RTCM3, at);
    if (byte === UBX.firstByte) return this.foreignFrame(UBX, at);
    if (byte === HASH && this.base + at === this.lineOffset) return this.comment(at);
    return NO_MATCH;
  }

  private comment(start: number): number {
    this.inComment = true;
    return this.discard('text', start, start + 1, null);
  }

  private afterDollar(start: number): number {
    if (start + 1 === this.end) return INCOMPLETE;
    if (this.bytes[start + 1] === GREATER) return this.reply(start);
    const isBlock = start + BLOCK_MARK.length <= this.end && hasTextAt(this.bytes, start, BLOCK_MARK);
    return isBlock ? this.block(start) : this.sentence(start);
  }

  private sentence(start: number): number {
    const { bytes, end } = this;
    const limit = Math.min(end, start + LONGEST_SENTENCE_BYTES);
    let at = start + 1;
    let sum = 0;
    for (; at < limit; at++) {
      const byte = bytes[at]!;
      if (!isCapital(byte) && !(isDigit(byte) && at > start + 1)) break;
      sum ^= byte;
    }
    const addressEnd = at;
    const addressLength = addressEnd - start - 1;
    if (addressLength > LONGEST_ADDRESS) return NO_MATCH;
    if (at === end) {
      if (!this.noMoreData || addressLength === 0) return INCOMPLETE;
      return this.discard('cut', start, end, null);
    }
    const afterAddress = bytes[at]!;
    if (addressLength < SHORTEST_ADDRESS) return NO_MATCH;
    if (afterAddress !== COMMA && afterAddress !== STAR && !isLineEnd(afterAddress)) return NO_MATCH;

    let fieldCount = 0;
    for (; at < limit; at++) {
      const byte = bytes[at]!;
      if (byte > COMMA ? byte >= DELETE : byte === STAR || byte === DOLLAR || byte < SPACE) break;
      if (byte === COMMA) fieldCount++;
      sum ^= byte;
    }
    if (at === start + LONGEST_SENTENCE_BYTES) return this.dropSentence('too-long', start, addressEnd, at);

    const hasStar = at < end && bytes[at] === STAR;
    const digitsAt = hasStar ? at + 1 : at;
    const stated = hasStar && digitsAt + 2 <= end ? hexPair(bytes, digitsAt) : -1;
    if (stated < 0) return this.sentenceWithoutChecksum(start, addressEnd, at, digitsAt, fieldCount);
    const next = digitsAt + 2;
    if (stated !== sum) return this.dropSentence('bad-checksum', start, addressEnd, next);
    if (bytes[start] === BANG) return this.discard('ais', start, next, null);
    if (this.decoder.select(start + 1, addressEnd, at, fieldCount) === 'short') {
      // One time in 256, a byte damaged into `*` is followed by what looks like the right checksum.
      const goesOn = this.starFollows(next);
      if (goesOn === null) return INCOMPLETE;
      if (goesOn) return this.dropSentence('bad-checksum', start, addressEnd, next);
    }
    return this.conclude(this.decoder.decodeChecked(), start, next);
  }

  /** Whether the rest of this line holds another `*`; null while that is open. */
  private starFollows(from: number): boolean | null {
    const limit = from + LONGEST_SENTENCE_BYTES;
    for (let at = from; at < limit; at++) {
      if (at === this.end) return this.noMoreData ? false : null;
      const byte = this.bytes[at]!;
      if (byte === STAR) return true;
      if (byte < SPACE || byte === DOLLAR) break;
    }
    return false;
  }

  /** Only a line end shows that such a sentence is whole. Some devices drop a checksum's leading zero. */
  private sentenceWithoutChecksum(
    start: number,
    addressEnd: number,
    bodyEnd: number,
    digitsAt: number,
    fieldCount: number,
  ): number {
    const { bytes, end } = this;
    const digit = digitsAt > bodyEnd && digitsAt < end ? hexDigit(bytes[digitsAt]!) : -1;
    const next = digit < 0 ? digitsAt : digitsAt + 1;
    if (next === end && !this.noMoreData) return INCOMPLETE;
    const lineEnded = next < end && (isLineEnd(bytes[next]!) || bytes[next] === TAB);
    if (next < end && !lineEnded)
      return this.dropSentence(digitsAt > bodyEnd ? 'bad-checksum' : 'cut', start, addressEnd, next);
    if (digit >= 0 && digit !== sentenceChecksum(bytes, start + 1, bodyEnd))
      return this.dropSentence(lineEnded ? 'bad-checksum' : 'cut', start, addressEnd, next);
    if (bytes[start] === BANG) return fieldCount > 0 ? this.discard('ais', start, next, null) : NO_MATCH;
    let textEnd = bodyEnd;
    while (bytes[textEnd - 1] === SPACE) textEnd--;
    this.decoder.select(start + 1, addressEnd, textEnd, fieldCount);
    const result = digit >= 0 ? this.decoder.decodeChecked() : this.decoder.decodeUnchecked(lineEnded);
    return this.conclude(result, start, next);
  }

  private reply(start: number): number {
    const { bytes, end } = this;
    const limit = Math.min(end, start + LONGEST_SENTENCE_BYTES);
    let at = start + 2;
    for (; at < limit; at++) {
      const byte = bytes[at]!;
      if (byte >= DELETE || (byte < SPACE && byte !== TAB)) break;
      if (byte !== DOLLAR) continue;
      // A dollar sign starts the next message, unless the reply quotes a command.
      if (at + 1 === end && !this.noMoreData) return INCOMPLETE;
      if (at + 1 === end || bytes[at + 1] !== COMMAND_LETTER) break;
    }
    if (at === start + LONGEST_SENTENCE_BYTES) return this.discard('too-long', start, at, 'reply');
    if (at === end && !this.noMoreData) return INCOMPLETE;
    const stated = at - 3 > start + 1 && bytes[at - 3] === STAR ? hexPair(bytes, at - 2) : -1;
    const text = asciiText(bytes, start + 2, stated < 0 ? at : at - 3).trim();
    const isBare = text === '' && (at === end || bytes[at] === DOLLAR);
    if (!isBare && (at === end || !isLineEnd(bytes[at]!))) return this.discard('cut', start, at, 'reply');
    if (stated >= 0) {
      // The manual shows a checksum on one reply, and does not say whether it covers the `>`.
      const sum = sentenceChecksum(bytes, start + 2, at - 3);
      if (stated !== sum && stated !== (sum ^ GREATER))
        return this.discard('bad-checksum', start, at, 'reply');
    }
    return this.deliver({ type: 'reply', text }, start, at);
  }

  private tss1(start: number): number {
    const matched = matchTss1(this.bytes, start, this.end);
    const next = start + matched;
    if (next === this.end && !this.noMoreData) return INCOMPLETE;
    if (matched < TSS1_TELLING_BYTES) return NO_MATCH;
    const after = next === this.end ? LF : this.bytes[next]!;
    if (matched === TSS1_BYTES && (after <= SPACE || after === DOLLAR))
      return this.deliver(readTss1(this.bytes, start), start, next);
    return this.discard(isLineEnd(after) ? 'cut' : 'bad-value', start, next, 'TSS1');
  }

  private block(start: number): number {
    const { bytes, end } = this;
    const dataStart = start + BLOCK_HEADER_BYTES;
    if (dataStart > end) return this.noMoreData ? this.dropBlock('cut', start, '$BIN') : INCOMPLETE;
    const id = this.uint16(start + 4);
    const length = this.uint16(start + 6);
    if (length > LONGEST_BLOCK_BYTES) return this.dropBlock('too-long', start, `Bin${id} of ${length} bytes`);
    const dataEnd = dataStart + length;
    const next = dataEnd + BLOCK_TRAILER_BYTES;
    if (next > end) return this.noMoreData ? this.dropBlock('cut', start, `Bin${id}`) : INCOMPLETE;
    const isSound =
      bytes[next - 2] === CR &&
      bytes[next - 1] === LF &&
      this.uint16(dataEnd) === blockChecksum(bytes, dataStart, dataEnd);
    if (!isSound) return this.dropBlock('bad-checksum', start, `Bin${id}`);
    const data = bytes.slice(dataStart, dataEnd);
    const result = decodeBlock(id, data);
    if (result.kind === 'impossible-value')
      return this.discard('bad-value', start, next, `Bin${id}: ${result.reason}`);
    return this.deliver(
      result.kind === 'decoded' ? result.message : { type: 'unknown-block', id, data },
      start,
      next,
    );
  }

  private foreignFrame(framing: ForeignFraming, start: number): number {
    const { bytes, end } = this;
    if (start + 1 < end && !framing.beginsWith(bytes[start + 1]!)) return NO_MATCH;
    if (start + framing.headerBytes > end) return INCOMPLETE;
    const length = framing.frameBytes(bytes, start);
    if (length > LONGEST_BLOCK_BYTES) return NO_MATCH;
    if (start + length > end) return INCOMPLETE;
    if (!framing.isSound(bytes.subarray(start, start + length))) return NO_MATCH;
    this.discard(framing.cause, start, start + length, null);
    this.gap.close();
    return start + length;
  }

  private uint16(at: number): number {
    return this.bytes[at]! | (this.bytes[at + 1]! << 8);
  }

  private conclude(result: ReceiverMessage | Rejection, start: number, next: number): number {
    return result.type === 'rejection'
      ? this.discard(result.cause, start, next, result.detail)
      : this.deliver(result, start, next);
  }

  private deliver(message: ReceiverMessage, start: number, next: number): number {
    this.gap.close();
    this.events.onMessage(message, this.base + start, next - start);
    return next;
  }

  private dropSentence(cause: DiscardCause, start: number, addressEnd: number, next: number): number {
    return this.discard(cause, start, next, asciiText(this.bytes, start + 1, addressEnd));
  }

  /** Consumes the mark alone: the length may be false, and later messages may lie within it. */
  private dropBlock(cause: DiscardCause, start: number, detail: string): number {
    return this.discard(cause, start, start + BLOCK_MARK.length, detail, true);
  }

  private discard(
    cause: DiscardCause,
    start: number,
    next: number,
    detail: string | null,
    binary = false,
  ): number {
    this.gap.begin(
      { cause, offset: this.base + start, line: this.line, length: next - start, detail },
      binary,
    );
    return next;
  }
}
