import { decodeBlock, type BinaryMessage } from '../../../src/receiver/binary/index.js';

export type Message<Id extends number> = Extract<BinaryMessage, { type: `Bin${Id}` }>;

export function decoded<Id extends number>(id: Id, data: Uint8Array) {
  const result = decodeBlock(id, data);
  if (result.kind !== 'decoded') throw new Error(`Bin${id}: ${JSON.stringify(result)}`);
  return result.message as Message<Id>;
}

const WRITERS = {
  B: [1, 'writeUInt8'],
  b: [1, 'writeInt8'],
  H: [2, 'writeUInt16LE'],
  h: [2, 'writeInt16LE'],
  L: [4, 'writeUInt32LE'],
  l: [4, 'writeInt32LE'],
  f: [4, 'writeFloatLE'],
  d: [8, 'writeDoubleLE'],
} as const;

/** A C structure from its members in order, in the letters of Python's `struct`: it shares no offset with the tables. */
export function pack(format: string, ...values: number[]) {
  const letters = [...format.replaceAll(' ', '')] as (keyof typeof WRITERS)[];
  if (letters.length !== values.length) throw new Error(`${format} does not take ${values.length} values`);
  return Buffer.concat(
    letters.map((letter, index) => {
      const [bytes, write] = WRITERS[letter];
      const member = Buffer.alloc(bytes);
      member[write](values[index]);
      return member;
    }),
  );
}

export const join = (...parts: Uint8Array[]) => Buffer.concat(parts);

export const zeros = (bytes: number) => Buffer.alloc(bytes);

/** A C array of `count` members, all zeros but those given by index. */
export function array(count: number, members: Record<number, Uint8Array>) {
  const bytes = Object.values(members)[0].length;
  return join(...Array.from({ length: count }, (_, index) => members[index] ?? zeros(bytes)));
}

/** A word from values keyed by their lowest bit. */
export const word = (parts: Record<number, number>) =>
  Object.entries(parts).reduce((sum, [bit, value]) => sum + value * 2 ** Number(bit), 0);
