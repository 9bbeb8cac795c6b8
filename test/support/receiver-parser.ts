import { isFault, type Discard } from '../../src/receiver/framing/discard.js';
import { ReceiverParser } from '../../src/receiver/framing/parser.js';
import type { ReceiverMessage } from '../../src/receiver/message.js';

/** Bytes from text (one byte a character) and bytes. */
export const joined = (...parts: (string | Uint8Array)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

/** A parser that keeps all that it reports. */
export function watchedParser() {
  const messages: ReceiverMessage[] = [];
  const offsets: number[] = [];
  const discards: Discard[] = [];
  const faults: string[] = [];
  const parser = new ReceiverParser({
    onMessage(message, offset) {
      messages.push(message);
      offsets.push(offset);
    },
    onDiscard(discard) {
      discards.push(discard);
      if (isFault(discard.cause)) faults.push(discard.cause);
    },
  });
  return { parser, seen: { messages, offsets, discards, faults } };
}

/** What a whole input gives when it arrives in these chunks. */
export function parseChunks(...chunks: (string | Uint8Array)[]) {
  const { parser, seen } = watchedParser();
  for (const chunk of chunks) parser.push(joined(chunk));
  parser.end();
  return seen;
}
