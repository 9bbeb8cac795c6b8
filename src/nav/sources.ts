import type { ReceiverMessage } from '../receiver/message.js';
import type { DataKind } from '../receiver/needs.js';
import { ATTITUDE_SENTENCE_READERS } from './readers/attitude-sentences.js';
import { BINARY_READERS } from './readers/binary-blocks.js';
import { POSITION_SENTENCE_READERS } from './readers/position-sentences.js';
import { QUALITY_SENTENCE_READERS } from './readers/quality-sentences.js';
import type { Reader } from './readers/reader.js';
import { SKY_SENTENCE_READERS } from './readers/sky-sentences.js';

const READERS = new Map(
  Object.entries({
    ...POSITION_SENTENCE_READERS,
    ...ATTITUDE_SENTENCE_READERS,
    ...QUALITY_SENTENCE_READERS,
    ...SKY_SENTENCE_READERS,
    ...BINARY_READERS,
  }) as [string, Reader<ReceiverMessage>][],
);

/** Undefined for a message that says nothing about navigation. */
export function readerOf(message: ReceiverMessage): Reader<ReceiverMessage> | undefined {
  return READERS.get(message.type);
}

/** What each type of message can give. */
export const KINDS_BY_MESSAGE: Readonly<Partial<Record<string, readonly DataKind[]>>> = Object.fromEntries(
  [...READERS].map(([type, { kinds }]) => [type, kinds]),
);
