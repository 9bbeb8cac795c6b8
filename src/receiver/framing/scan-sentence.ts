import {
  asciiText,
  BANG,
  COMMA,
  DELETE,
  DOLLAR,
  hexDigit,
  hexPair,
  isCapital,
  isDigit,
  isLineEnd,
  SPACE,
  STAR,
  TAB,
} from '../../support/ascii.js';
import type { ReceiverMessage } from '../message.js';
import type { Rejection, SentenceDecoder } from '../sentences/decoder.js';
import type { DiscardCause } from './discard.js';
import { sentenceChecksum } from './frames.js';
import { LONGEST_SENTENCE_BYTES } from './limits.js';
import { INCOMPLETE, NO_MATCH, type ScanInput } from './scan-input.js';

const SHORTEST_ADDRESS = 2;
const LONGEST_ADDRESS = 15;

// Most of a sentence is taken four bytes at a time: each sum reaches a byte's top bit at a threshold.

/** Whether all four bytes lie from the comma (0x2C) to the tilde (0x7E), where none ends the fields. */
function isPlainWord(word: number): boolean {
  return ((word | (word - 0x2c2c2c2c) | (word + 0x01010101)) & 0x80808080) === 0;
}

/** In a plain word, only a comma stays below 0x80 when 0x53 is added. */
function commasIn(word: number): number {
  const ones = (~((word + 0x53535353) | 0) >> 7) & 0x01010101;
  return Math.imul(ones, 0x01010101) >> 24;
}

/** An NMEA 0183 sentence from its `$`, or from the `!` of AIS. */
export function scanSentence(input: ScanInput, decoder: SentenceDecoder, start: number): number {
  const { bytes, view, end, noMoreData } = input;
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
    if (!noMoreData || addressLength === 0) return INCOMPLETE;
    return input.discard('cut', start, end, null);
  }
  const afterAddress = bytes[at]!;
  if (addressLength < SHORTEST_ADDRESS) return NO_MATCH;
  if (afterAddress !== COMMA && afterAddress !== STAR && !isLineEnd(afterAddress)) return NO_MATCH;

  let fieldCount = 0;
  for (; at + 4 <= limit; at += 4) {
    const word = view.getInt32(at, true);
    if (!isPlainWord(word)) break;
    fieldCount += commasIn(word);
    sum ^= word;
  }
  sum = (sum ^ (sum >> 8) ^ (sum >> 16) ^ (sum >> 24)) & 0xff;
  for (; at < limit; at++) {
    const byte = bytes[at]!;
    if (byte > COMMA ? byte >= DELETE : byte === STAR || byte === DOLLAR || byte < SPACE) break;
    if (byte === COMMA) fieldCount++;
    sum ^= byte;
  }
  if (at === start + LONGEST_SENTENCE_BYTES) return dropSentence(input, 'too-long', start, addressEnd, at);

  const hasStar = at < end && bytes[at] === STAR;
  const digitsAt = hasStar ? at + 1 : at;
  const stated = hasStar && digitsAt + 2 <= end ? hexPair(bytes, digitsAt) : -1;
  if (stated < 0) return scanWithoutChecksum(input, decoder, start, addressEnd, at, digitsAt, fieldCount);
  const next = digitsAt + 2;
  if (stated !== sum) return dropSentence(input, 'bad-checksum', start, addressEnd, next);
  if (bytes[start] === BANG) return input.discard('ais', start, next, null);
  if (decoder.select(start + 1, addressEnd, at, fieldCount) === 'short') {
    // One time in 256, a byte damaged into `*` is followed by what looks like the right checksum.
    const goesOn = starFollows(input, next);
    if (goesOn === null) return INCOMPLETE;
    if (goesOn) return dropSentence(input, 'bad-checksum', start, addressEnd, next);
  }
  return conclude(input, decoder.decodeChecked(), start, next);
}

/** Whether the rest of this line holds another `*`; null while that is open. */
function starFollows(input: ScanInput, from: number): boolean | null {
  const limit = from + LONGEST_SENTENCE_BYTES;
  for (let at = from; at < limit; at++) {
    if (at === input.end) return input.noMoreData ? false : null;
    const byte = input.bytes[at]!;
    if (byte === STAR) return true;
    if (byte < SPACE || byte === DOLLAR) break;
  }
  return false;
}

/** Only a line end shows that such a sentence is whole. Some devices drop a checksum's leading zero. */
function scanWithoutChecksum(
  input: ScanInput,
  decoder: SentenceDecoder,
  start: number,
  addressEnd: number,
  bodyEnd: number,
  digitsAt: number,
  fieldCount: number,
): number {
  const { bytes, end } = input;
  const digit = digitsAt > bodyEnd && digitsAt < end ? hexDigit(bytes[digitsAt]!) : -1;
  const next = digit < 0 ? digitsAt : digitsAt + 1;
  if (next === end && !input.noMoreData) return INCOMPLETE;
  const lineEnded = next < end && (isLineEnd(bytes[next]!) || bytes[next] === TAB);
  if (next < end && !lineEnded)
    return dropSentence(input, digitsAt > bodyEnd ? 'bad-checksum' : 'cut', start, addressEnd, next);
  if (digit >= 0 && digit !== sentenceChecksum(bytes, start + 1, bodyEnd))
    return dropSentence(input, lineEnded ? 'bad-checksum' : 'cut', start, addressEnd, next);
  if (bytes[start] === BANG) return fieldCount > 0 ? input.discard('ais', start, next, null) : NO_MATCH;
  let textEnd = bodyEnd;
  while (bytes[textEnd - 1] === SPACE) textEnd--;
  decoder.select(start + 1, addressEnd, textEnd, fieldCount);
  const result = digit >= 0 ? decoder.decodeChecked() : decoder.decodeUnchecked(lineEnded);
  return conclude(input, result, start, next);
}

function conclude(
  input: ScanInput,
  result: ReceiverMessage | Rejection,
  start: number,
  next: number,
): number {
  return result.type === 'rejection'
    ? input.discard(result.cause, start, next, result.detail)
    : input.deliver(result, start, next);
}

function dropSentence(
  input: ScanInput,
  cause: DiscardCause,
  start: number,
  addressEnd: number,
  next: number,
): number {
  return input.discard(cause, start, next, asciiText(input.bytes, start + 1, addressEnd));
}
