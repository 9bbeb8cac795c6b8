import type { Field } from '../fields.js';

/** A field with everything about its place and its codes worked out, in one shape for every kind. */
export interface Slot {
  readonly field: Field;
  readonly kind: Field['kind'];
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  /** The field's first byte, not counting the characters of any variable text before it. */
  readonly byte: number;
  readonly shift: number;
  /** How many bytes the field touches. */
  readonly span: number;
  readonly mask: number;
  readonly resolution: number;
  readonly countsPerUnit: number;
  /** The limits in counts of what may be sent. That of an angle lies between two counts. */
  readonly lowest: number;
  readonly highest: number;
  /** The highest code that is a value. */
  readonly highestCode: number;
  readonly notAvailable: number;
  readonly outOfRange: number;
}

type Codes = Pick<Slot, 'highestCode' | 'notAvailable' | 'outOfRange'>;

/** Doubles near 2⁶³ lie this far apart, so these stand in for the reserved codes of a 64-bit field. */
const WIDE_STEP = 1024;

function codesOf(field: Field, signed: boolean): Codes {
  const step = field.bits === 64 ? WIDE_STEP : 1;
  const top = 2 ** (signed ? field.bits - 1 : field.bits) - step;
  switch (field.kind) {
    case 'number':
    case 'count':
      return { highestCode: top - 3 * step, notAvailable: top, outOfRange: top - step };
    case 'lookup': {
      const highestCode = Math.max(top - 2, ...Object.values(field.lookup));
      const notAvailable = highestCode < top ? top : 0;
      return { highestCode, notAvailable, outOfRange: highestCode < top - 1 ? top - 1 : notAvailable };
    }
    default:
      return { highestCode: top, notAvailable: top, outOfRange: top };
  }
}

export function slotOf(field: Field, bitOffset: number): Slot {
  const number = field.kind === 'number' ? field : undefined;
  const signed = number?.signed ?? false;
  const resolution = number?.resolution ?? 1;
  const countsPerUnit = resolution < 1 ? Math.round(1 / resolution) : 1 / resolution;
  const { highestCode, notAvailable, outOfRange } = codesOf(field, signed);
  const shift = bitOffset & 7;
  return {
    field,
    kind: field.kind,
    name: field.name,
    bits: field.bits,
    signed,
    byte: bitOffset >> 3,
    shift,
    span: (shift + field.bits + 7) >> 3,
    mask: field.bits < 32 ? 2 ** field.bits - 1 : -1,
    resolution,
    countsPerUnit,
    lowest: number?.range ? number.range[0] * countsPerUnit : signed ? -notAvailable : 0,
    highest: number?.range ? number.range[1] * countsPerUnit : highestCode,
    highestCode,
    notAvailable,
    outOfRange,
  };
}
