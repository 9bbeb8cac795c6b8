import { ALMANAC_BLOCKS } from './almanacs.js';
import type { Block } from './block.js';
import { CHANNEL_BLOCKS } from './channels.js';
import { EPHEMERIS_BLOCKS } from './ephemerides.js';
import { constant, ImpossibleValue, readerOf, type Decoded } from './field.js';
import { OBSERVATION_BLOCKS } from './observations.js';
import { SBAS_BLOCKS } from './sbas.js';
import { SKY_BLOCKS } from './sky.js';
import { SOLUTION_BLOCKS } from './solutions.js';
import { TIME_SCALE_BLOCKS } from './time-scales.js';

export type { NavMode } from './solutions.js';

const TABLE = [
  ...SOLUTION_BLOCKS,
  ...CHANNEL_BLOCKS,
  ...SKY_BLOCKS,
  ...TIME_SCALE_BLOCKS,
  ...OBSERVATION_BLOCKS,
  ...EPHEMERIS_BLOCKS,
  ...ALMANAC_BLOCKS,
  ...SBAS_BLOCKS,
] as const;

type MessageOf<Entry> =
  Entry extends Block<infer Id, infer L> ? { readonly type: `Bin${Id}` } & Decoded<L> : never;

/** A decoded `$BIN` block; `type` tells which. */
export type BinaryMessage = MessageOf<(typeof TABLE)[number]>;

export type BlockResult =
  | { readonly kind: 'decoded'; readonly message: BinaryMessage }
  | { readonly kind: 'unknown-id' }
  | { readonly kind: 'wrong-length'; readonly expectedLength: number }
  | { readonly kind: 'impossible-value'; readonly reason: string };

/** Every block that is decoded, by rising id. */
export const BLOCKS: readonly Block[] = TABLE.toSorted((a, b) => a.id - b.id);

const blocksById = new Map(BLOCKS.map((entry) => [entry.id, entry]));
const readersById = new Map<number, (data: DataView) => unknown>();

/** Decodes the bytes between a block's header and its checksum. The message keeps no reference to them. */
export function decodeBlock(id: number, data: Uint8Array): BlockResult {
  const entry = blocksById.get(id);
  if (entry === undefined) return { kind: 'unknown-id' };
  if (data.length !== entry.length) return { kind: 'wrong-length', expectedLength: entry.length };
  let read = readersById.get(id);
  if (read === undefined) {
    read = readerOf({ type: constant(`Bin${id}`), ...entry.layout() });
    readersById.set(id, read);
  }
  try {
    const message = read(new DataView(data.buffer, data.byteOffset, data.length)) as BinaryMessage;
    return { kind: 'decoded', message };
  } catch (error) {
    if (error instanceof ImpossibleValue) return { kind: 'impossible-value', reason: error.message };
    throw error;
  }
}
