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

/** Packs a measurement as a receiver does, by dropping the upper bits of range and phase. */
export function packet(
  rangeM: number,
  phaseCycles: number | null,
  { recedingHz = -1234.5, power = 977 } = {},
) {
  const phase = ((phaseCycles ?? 0) * 1024) % 2 ** 23;
  return pack(
    'LLL',
    word({ 0: power, 12: 2, 15: 1, 16: 255, 24: 200 }),
    word({
      0: phaseCycles === null ? 0 : 1,
      1: Math.abs(recedingHz) * 512,
      24: Number(recedingHz < 0),
      25: Math.floor(phase / 2 ** 16),
    }),
    word({ 0: (rangeM % 256) * 256, 16: phase % 2 ** 16 }),
  );
}

export const upperWord = (prn: number, rangeM: number, steadiness = 0) =>
  pack('L', word({ 0: prn, 8: steadiness, 13: Math.floor(rangeM / 256) }));
