import { getBit } from 'bitwise/integer/index.js';

/** A run of bytes in a block's data. */
interface Span {
  readonly offset: number;
  readonly bytes: number;
}

/** What the reference pages say about a field. */
export interface FieldFacts {
  readonly spans: readonly Span[];
  /** How the value is stored, such as `u16 bits 0-6`. */
  readonly format: string;
  readonly note: string;
  /** The layouts of a list's slots. */
  readonly slots?: readonly Layout[];
}

/** Fields by name. Those named `spare...` account for unused bytes and are left out of messages. */
export type Layout = Readonly<Record<string, Field<unknown>>>;

export type Decoded<L> = {
  readonly [Name in keyof L as Name extends `spare${string}` ? never : Name]: L[Name] extends Field<infer T>
    ? T
    : never;
};

/** Rejects the whole block that is being read. */
export class ImpossibleValue extends Error {}

/** How to get one value from a block's data. Offsets count from the first byte after the header. */
export class Field<T> {
  constructor(
    readonly read: (data: DataView) => T,
    readonly facts: FieldFacts,
  ) {}

  map<U>(convert: (value: T) => U, formatSuffix = ''): Field<U> {
    const { read, facts } = this;
    return new Field((data) => convert(read(data)), { ...facts, format: facts.format + formatSuffix });
  }

  note(text: string): Field<T> {
    return new Field(this.read, { ...this.facts, note: `${this.facts.note} ${text}`.trim() });
  }

  /** `count` bits upwards from bit `first`, where bit 0 is the least significant. */
  bits(this: Field<number>, first: number, count: number): Field<number> {
    return this.map((word) => (word << (32 - first - count)) >>> (32 - count), bitRange(first, count));
  }

  signedBits(this: Field<number>, first: number, count: number): Field<number> {
    const suffix = `${bitRange(first, count)} signed`;
    return this.map((word) => (word << (32 - first - count)) >> (32 - count), suffix);
  }

  flag(this: Field<number>, bit: number): Field<boolean> {
    return this.map((word) => getBit(word, bit) === 1, bitRange(bit, 1));
  }

  /** The items whose bit is set; a hole in `items` is a spare bit. */
  setBits<const Item>(this: Field<number>, items: readonly (Item | undefined)[]): Field<Item[]> {
    return this.map(
      (mask) => items.filter((item, bit): item is Item => item !== undefined && getBit(mask, bit) === 1),
      ' mask',
    );
  }

  times(this: Field<number>, factor: number): Field<number> {
    return this.map((value) => value * factor, ` × ${factor}`);
  }

  /** Dividing, rather than multiplying by 0.1, keeps decimal values short. */
  over(this: Field<number>, divisor: number): Field<number> {
    return this.map((value) => value / divisor, ` / ${divisor}`);
  }

  timesTwoTo(this: Field<number>, exponent: number): Field<number> {
    const factor = 2 ** exponent;
    return this.map((value) => value * factor, ` × 2^${exponent}`);
  }

  /** A code's name. A code that the manual does not list stays a number. */
  named<const Name extends string>(
    this: Field<number>,
    names: Readonly<Record<number, Name>>,
  ): Field<Name | number> {
    const listed = Object.entries(names).map(([code, name]) => `${code} \`${name}\``);
    return this.map((code) => names[code] ?? code).note(`${listed.join(', ')}.`);
  }

  /** Null for zero and below, which the receiver sends when it has no value. */
  positive(this: Field<number | null>): Field<number | null> {
    return this.map((value) => (value !== null && value > 0 ? value : null), ', null for 0');
  }

  /** Rejects the block unless the value is a number within the range. */
  within(this: Field<number | null>, min: number, max: number, what: string): Field<number> {
    return this.map((value) => {
      if (value !== null && value >= min && value <= max) return value;
      throw new ImpossibleValue(
        value === null ? `${what} is not a number` : `${what} ${value} is outside ${min} to ${max}`,
      );
    });
  }

  /** Null, and not looked at, unless the condition holds. */
  when(condition: Field<boolean>): Field<T | null> {
    return new Field((data) => (condition.read(data) ? this.read(data) : null), this.facts);
  }
}

function bitRange(first: number, count: number): string {
  return count === 1 ? ` bit ${first}` : ` bits ${first}-${first + count - 1}`;
}

function stored<T>(format: string, offset: number, bytes: number, read: (data: DataView) => T): Field<T> {
  return new Field(read, { spans: [{ offset, bytes }], format, note: '' });
}

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export const u8 = (at: number): Field<number> => stored('u8', at, 1, (data) => data.getUint8(at));
export const i8 = (at: number): Field<number> => stored('i8', at, 1, (data) => data.getInt8(at));
export const u16 = (at: number): Field<number> => stored('u16', at, 2, (data) => data.getUint16(at, true));
export const i16 = (at: number): Field<number> => stored('i16', at, 2, (data) => data.getInt16(at, true));
export const u32 = (at: number): Field<number> => stored('u32', at, 4, (data) => data.getUint32(at, true));
export const i32 = (at: number): Field<number> => stored('i32', at, 4, (data) => data.getInt32(at, true));
export const f32 = (at: number): Field<number | null> =>
  stored('f32', at, 4, (data) => finite(data.getFloat32(at, true)));
export const f64 = (at: number): Field<number | null> =>
  stored('f64', at, 8, (data) => finite(data.getFloat64(at, true)));

export const spare = (at: number, bytes: number): Field<null> => stored('spare', at, bytes, () => null);

/** A value that the kind of block, or the place in it, implies. */
export function constant<const T>(value: T): Field<T> {
  return new Field(() => value, { spans: [], format: JSON.stringify(value), note: '' });
}

/** A value worked out from several fields. */
export function combine<const Values extends readonly unknown[], T>(
  fields: { readonly [Index in keyof Values]: Field<Values[Index]> },
  work: (...values: Values) => T,
): Field<T> {
  return new Field((data) => work(...(fields.map((field) => field.read(data)) as unknown as Values)), {
    spans: fields.flatMap((field) => field.facts.spans),
    format: 'derived',
    note: '',
  });
}

/** Values that lie one after another, `bytes` apart. */
export function series<T>(
  at: number,
  count: number,
  bytes: number,
  item: (at: number) => Field<T>,
): Field<T[]> {
  const items = Array.from({ length: count }, (_, index) => item(at + index * bytes));
  const format = `${count} × ${items[0]?.facts.format}`;
  return stored(format, at, count * bytes, (data) => items.map((field) => field.read(data)));
}

export function namedFields(layout: Layout): [string, Field<unknown>][] {
  return Object.entries(layout).filter(([name]) => !name.startsWith('spare'));
}

export function spansOf(layout: Layout): Span[] {
  return Object.values(layout).flatMap((field) => field.facts.spans);
}

/** The one decoder: turns a layout into a function from a block's data to its values. */
export function readerOf<L extends Layout>(layout: L): (data: DataView) => Decoded<L> {
  const fields = namedFields(layout).map(([name, { read }]) => ({ name, read }));
  // Copying a finished shape keeps V8 from turning a record of many fields into a slow dictionary.
  const shape = Object.fromEntries(fields.map(({ name }): [string, unknown] => [name, null]));
  return (data) => {
    const record = { ...shape };
    for (const { name, read } of fields) record[name] = read(data);
    return record as Decoded<L>;
  };
}

/** A place in a list, which is empty while `filledBy` reads zero. */
interface Slot<L extends Layout> {
  readonly filledBy?: Field<number>;
  readonly layout: L;
}

/** The filled slots among `count`, wherever the empty ones lie. */
export function list<L extends Layout>(
  count: number,
  slotAt: (index: number) => Slot<L>,
): Field<Decoded<L>[]> {
  const slots = Array.from({ length: count }, (_, index) => slotAt(index));
  const readers = slots.map(({ filledBy, layout }) => ({ filledBy, read: readerOf(layout) }));
  return new Field(
    (data) => readers.filter(({ filledBy }) => filledBy?.read(data) !== 0).map(({ read }) => read(data)),
    {
      spans: slots.flatMap(({ layout }) => spansOf(layout)),
      format: `up to ${count}`,
      note: '',
      slots: slots.map(({ layout }) => layout),
    },
  );
}

/** Fields that several layouts share, with their types inferred. */
export function sharedFields<Place extends number[], L extends Layout>(
  build: (...place: Place) => L,
): typeof build {
  return build;
}
