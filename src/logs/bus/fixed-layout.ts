// Most traffic is numbers and lookups at fixed places. Reading those from canboat's table ourselves takes a
// fraction of canboatjs's time. The values must be the same as through canboatjs, and a property test holds that.
import { MS_PER_DAY } from '../../support/units.js';
import { correctionOf, type Field, type Fields, type Layout } from './field-corrections.js';

/** Null where the payload ends within a field, which is left to canboatjs. */
export type LayoutReader = (data: Uint8Array) => Fields | null;
export type LookUp = (enumeration: string, value: number) => string | undefined;

/** Sets a field's value, where its group begins at `startBit`. */
type FieldReader = (into: Fields, data: Uint8Array, startBit: number) => void;

const NUMBER_TYPES = ['NUMBER', 'MMSI', 'PGN', 'BINARY', 'INDIRECT_LOOKUP', 'FLOAT', 'TIME', 'DURATION'];
const UNUSED_TYPES = ['RESERVED', 'SPARE'];
const FIRST_RESERVED_DATE = 0xfffd;

function isFixed(field: Field): boolean {
  const { BitLength: bits = Infinity, Unit } = field;
  const type: string = field.FieldType;
  if (field.Match !== undefined || field.Condition !== undefined || Unit === 'kWh' || Unit === 'Ah')
    return false;
  if (UNUSED_TYPES.includes(type)) return bits <= 64;
  if (type === 'LOOKUP') return field.LookupEnumeration !== undefined && bits <= 16;
  return (type === 'DATE' || NUMBER_TYPES.includes(type)) && (bits <= 32 || bits === 64);
}

/** Up to 32 bits. */
function unsignedAt(data: Uint8Array, startBit: number, bits: number): number {
  let at = startBit >> 3;
  let value = data[at]! >> (startBit & 7);
  for (let taken = 8 - (startBit & 7); taken < bits; taken += 8) value |= data[++at]! << taken;
  return (value << (32 - bits)) >>> (32 - bits);
}

function highestCount({ BitLength = 0, Signed }: Field): number {
  return 2 ** (Signed ? BitLength - 1 : BitLength) - 1;
}

/** Gives null for the count that means "not available". */
function countReader(field: Field): (data: Uint8Array, startBit: number) => number | null {
  const { BitLength: bits = 0, Signed: isSigned = false, RangeMax = NaN, Resolution = NaN } = field;
  if (bits === 64) {
    return (data, startBit) => {
      const [low, high] = [unsignedAt(data, startBit, 32), unsignedAt(data, startBit + 32, 32)];
      const isMissing = low >= 0xfffffffe && high === (isSigned ? 0x7fffffff : 0xffffffff);
      return isMissing ? null : (isSigned ? high | 0 : high) * 2 ** 32 + low;
    };
  }
  const usesEveryCount =
    bits === 1 || (field.FieldType as string) === 'LOOKUP' || RangeMax / Resolution >= 2 ** bits - 1;
  const missing = bits % 8 !== 0 && usesEveryCount ? null : highestCount(field);
  return (data, startBit) => {
    const unsigned = unsignedAt(data, startBit, bits);
    const count = isSigned ? (unsigned << (32 - bits)) >> (32 - bits) : unsigned;
    return count === missing ? null : count;
  };
}

/** Scales a count, and rounds it to the decimals that the resolution has. */
function scaler({ Resolution: resolution, Offset: offset = 0 }: Field): (count: number) => number {
  if (!resolution) return (count) => count + offset;
  let decimals = 0;
  for (let step = resolution; step < 1; step *= 10) decimals++;
  const unitsPerOne = Number(`1e${decimals}`);
  return (count) => {
    const value = (count + offset) * resolution;
    const units = Math.round(value * unitsPerOne);
    // Rounding through text is slow, and differs only near a tie or the limit of a float.
    const isClear = Math.abs(units) < 1e12 && Math.abs(value * unitsPerOne - units) < 0.49;
    return isClear ? units / unitsPerOne : Number(value.toFixed(decimals));
  };
}

/** What canboatjs makes of a count, before our corrections. */
function valueReader(field: Field, lookUp: LookUp): (count: number) => unknown {
  const { BitLength: bits = 0, RangeMax = NaN, Resolution = NaN, Offset = 0, LookupEnumeration = '' } = field;
  const type: string = field.FieldType;
  const scale = scaler(field);
  if (type === 'DATE') {
    return (days) =>
      days >= FIRST_RESERVED_DATE
        ? null
        : new Date(days * MS_PER_DAY).toISOString().slice(0, 10).replaceAll('-', '.');
  }
  if (type === 'LOOKUP') {
    return (count) => {
      const value = scale(count);
      if (field.Id === 'timeStamp' && value < 60) return String(value);
      return lookUp(LookupEnumeration, value) || (bits > 1 && value === highestCount(field) ? null : value);
    };
  }
  const mostCount = type === 'PGN' || bits === 1 ? NaN : RangeMax / Resolution;
  return (count) => (count + Offset > mostCount ? null : scale(count));
}

function groupReader(
  layout: Layout,
  fields: Field[],
  lookUp: LookUp,
): { bits: number; readers: FieldReader[] } {
  const readers: FieldReader[] = [];
  let bits = 0;
  for (const field of fields) {
    const offsetBits = bits;
    bits += field.BitLength!;
    const correction = correctionOf(layout, field);
    if (correction === null) continue;
    const [readCount, valueOf] = [countReader(field), valueReader(field, lookUp)];
    // Dates, lookups and much else seldom change from one message to the next.
    let lastCount: number | null = NaN;
    let value: unknown;
    readers.push((into, data, startBit) => {
      const count = readCount(data, startBit + offsetBits);
      if (count !== lastCount) value = correction.apply(count === null ? null : valueOf(count), count);
      lastCount = count;
      into[correction.name] = value;
    });
  }
  return { bits, readers };
}

/** Null for a layout with text, or with fields that depend on others. */
export function fixedLayoutReader(layout: Layout, lookUp: LookUp): LayoutReader | null {
  const {
    Fields: all,
    RepeatingFieldSet1Size: repeating = 0,
    RepeatingFieldSet1CountField: countField,
  } = layout;
  const hasOwnNames = new Set(all.map(({ Id }) => Id)).size === all.length;
  if (!all.every(isFixed) || !hasOwnNames || layout.RepeatingFieldSet2Size !== undefined) return null;
  const head = groupReader(layout, all.slice(0, all.length - repeating), lookUp);
  const item = groupReader(layout, all.slice(all.length - repeating), lookUp);
  const countName = countField === undefined ? null : all[countField - 1]!.Id;

  return (data) => {
    const endBit = data.length * 8;
    if (endBit < head.bits) return null;
    const fields: Fields = {};
    for (const read of head.readers) read(fields, data, 0);
    if (repeating === 0) return fields;
    const list: Fields[] = [];
    const count = countName === null ? Infinity : Number(fields[countName]);
    for (let startBit = head.bits; startBit < endBit && list.length < count; startBit += item.bits) {
      if (startBit + item.bits > endBit) return null;
      const group: Fields = {};
      for (const read of item.readers) read(group, data, startBit);
      list.push(group);
    }
    fields.list = list;
    return fields;
  };
}
