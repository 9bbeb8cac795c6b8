// The two kinds of text that are not NMEA 0183, and that only a line end closes.
import {
  asciiText,
  DELETE,
  DOLLAR,
  GREATER,
  hexPair,
  isLineEnd,
  LF,
  SPACE,
  STAR,
  TAB,
} from '../../support/ascii.js';
import { matchTss1, readTss1, TSS1_BYTES } from '../sentences/tss1.js';
import { COMMAND_LETTER, sentenceChecksum } from './frames.js';
import { LONGEST_SENTENCE_BYTES } from './limits.js';
import { INCOMPLETE, NO_MATCH, type ScanInput } from './scan-input.js';

/** Up to the first digit of the heave: more than a time or a serial number has in common with TSS1. */
const TSS1_TELLING_BYTES = 10;

export function scanReply(input: ScanInput, start: number): number {
  const { bytes, end } = input;
  const limit = Math.min(end, start + LONGEST_SENTENCE_BYTES);
  let at = start + 2;
  for (; at < limit; at++) {
    const byte = bytes[at]!;
    if (byte >= DELETE || (byte < SPACE && byte !== TAB)) break;
    if (byte !== DOLLAR) continue;
    // A dollar sign starts the next message, unless the reply quotes a command.
    if (at + 1 === end && !input.noMoreData) return INCOMPLETE;
    if (at + 1 === end || bytes[at + 1] !== COMMAND_LETTER) break;
  }
  if (at === start + LONGEST_SENTENCE_BYTES) return input.discard('too-long', start, at, 'reply');
  if (at === end && !input.noMoreData) return INCOMPLETE;
  const stated = at - 3 > start + 1 && bytes[at - 3] === STAR ? hexPair(bytes, at - 2) : -1;
  const text = asciiText(bytes, start + 2, stated < 0 ? at : at - 3).trim();
  const isBare = text === '' && (at === end || bytes[at] === DOLLAR);
  if (!isBare && (at === end || !isLineEnd(bytes[at]!))) return input.discard('cut', start, at, 'reply');
  if (stated >= 0) {
    // The manual shows a checksum on one reply, and does not say whether it covers the `>`.
    const sum = sentenceChecksum(bytes, start + 2, at - 3);
    if (stated !== sum && stated !== (sum ^ GREATER))
      return input.discard('bad-checksum', start, at, 'reply');
  }
  return input.deliver({ type: 'reply', text }, start, at);
}

export function scanTss1(input: ScanInput, start: number): number {
  const matched = matchTss1(input.bytes, start, input.end);
  const next = start + matched;
  if (next === input.end && !input.noMoreData) return INCOMPLETE;
  if (matched < TSS1_TELLING_BYTES) return NO_MATCH;
  const after = next === input.end ? LF : input.bytes[next]!;
  if (matched === TSS1_BYTES && (after <= SPACE || after === DOLLAR))
    return input.deliver(readTss1(input.bytes, start), start, next);
  return input.discard(isLineEnd(after) ? 'cut' : 'bad-value', start, next, 'TSS1');
}
