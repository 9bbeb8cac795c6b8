import { decode, type Decoded, type PgnDefinition } from '../../pgn/index.js';
import { parseConfig } from '../../src/bridge/config/parse-config.js';
import { ReceiverLogConverter } from '../../src/logs/receiver-conversion/converter.js';
import type { N2kMessage } from '../../src/n2k/frame.js';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { ReceiverParser } from '../../src/receiver/framing/parser.js';
import { sentence } from './bytes.js';

export type Heard = N2kMessage & { atMs: number };

/** The bytes of a log made of sentence bodies and binary frames. */
export const logOf = (parts: (string | Uint8Array)[]) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(sentence(part)) : part)));

/** The messages that a receiver log converts to, with their times since 1970. */
export function converted(parts: (string | Uint8Array)[], toml = '') {
  const messages: Heard[] = [];
  const reassembler = new Reassembler({
    framingOf,
    onMessage: (message, atMs) => messages.push({ ...message, atMs }),
  });
  const converter = new ReceiverLogConverter(parseConfig(toml), (frame, unixMs) =>
    reassembler.receive(frame, unixMs),
  );
  const parser = new ReceiverParser(converter);
  parser.push(logOf(parts));
  parser.end();
  converter.end();
  return messages;
}

export const ofPgn = (messages: Heard[], pgn: number) => messages.filter((message) => message.pgn === pgn);

export const valuesOf = <Definition extends PgnDefinition>(messages: Heard[], definition: Definition) =>
  ofPgn(messages, definition.pgn).map(({ data, atMs }) => ({
    ...(decode(definition, data) as Decoded<Definition>),
    atMs,
  }));
