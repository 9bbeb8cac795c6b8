/** Single fields as group functions (126208) carry them: by number, and widened to whole bytes. */
import { type FieldValue, OUT_OF_RANGE, type PgnDefinition } from '../definition.js';
import { type Field, isText } from '../fields.js';
import { extraBytes, readValue } from './decode.js';
import { layoutOf } from './layout.js';
import { codeOf, readCode, writeCode } from './numbers.js';
import { slotOf } from './slot.js';
import { textBytes, textWidth } from './text.js';

/** Fields count from 1, reserved ones too; the numbers go on through one entry of the repeating set. */
export function findField({ fields, repeating }: PgnDefinition, fieldNumber: number): Field | undefined {
  return fields[fieldNumber - 1] ?? repeating?.fields[fieldNumber - 1 - fields.length];
}

/** The bytes that the pair value at `offset` takes; null when the data ends before it does. */
export function pairWidth(field: Field, data: Uint8Array, offset: number): number | null {
  const width = isText(field) ? textWidth(field, data, offset) : Math.ceil(field.bits / 8);
  return offset + width <= data.length ? width : null;
}

/** Senders widen a field with zeros or with ones. Anything else is a number too large for the field. */
function overflows(field: Field, data: Uint8Array, offset: number): boolean {
  const usedBits = field.bits & 7;
  const widening = usedBits === 0 ? 0 : (data[offset + (field.bits >> 3)] ?? 0) >> usedBits;
  return widening !== 0 && widening !== 0xff >> usedBits;
}

/** The pair value at `offset`, as `decode` would give it. */
export function readPairValue(field: Field, data: Uint8Array, offset: number): FieldValue {
  return overflows(field, data, offset) ? OUT_OF_RANGE : readValue(slotOf(field, 0), data, offset);
}

function codeBytes(field: Field, code: number): Uint8Array {
  const slot = slotOf(field, 0);
  const bytes = new Uint8Array(slot.span);
  writeCode(slot, bytes, 0, code);
  return bytes;
}

/** A value as a pair carries it, by the rules of `encode`. */
export function pairValueBytes(field: Field, value: FieldValue): Uint8Array {
  if (isText(field)) return textBytes(field, value === null ? null : String(value));
  return codeBytes(field, codeOf(slotOf(field, 0), typeof value === 'number' ? value : null));
}

/** One field of a payload as a pair carries it, from the first entry of a set; null when it is not there. */
export function extractField(
  definition: PgnDefinition,
  fieldNumber: number,
  payload: Uint8Array,
): Uint8Array | null {
  const { head, entry } = layoutOf(definition);
  const slot = [...head.slots, ...entry.slots][fieldNumber - 1];
  if (slot === undefined) return null;
  let base = 0;
  for (const before of head.slots.slice(0, fieldNumber - 1)) base += extraBytes(before, payload, base);
  if (fieldNumber > head.slots.length) base += head.blank.length;
  const start = base + slot.byte;
  const end = start + slot.span + extraBytes(slot, payload, base);
  if (end > payload.length) return null;
  if (slot.shift === 0 && slot.bits % 8 === 0) return Uint8Array.from(payload.subarray(start, end));
  if (slot.kind === 'reserved') return new Uint8Array(Math.ceil(slot.bits / 8)).fill(0xff);
  return codeBytes(slot.field, readCode(slot, payload, base));
}

/** Whether a payload passes a filter: its field equals the pair value at `offset`, padding aside. */
export function fieldMatches(
  definition: PgnDefinition,
  fieldNumber: number,
  payload: Uint8Array,
  data: Uint8Array,
  offset: number,
): boolean {
  const field = findField(definition, fieldNumber);
  const own = extractField(definition, fieldNumber, payload);
  if (field === undefined || own === null || pairWidth(field, data, offset) === null) return false;
  if (field.kind === 'reserved') return true;
  return (
    !overflows(field, data, offset) && readPairValue(field, own, 0) === readPairValue(field, data, offset)
  );
}
