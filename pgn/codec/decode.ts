import { type Decoded, type FieldValue, isValue, type PgnDefinition } from '../definition.js';
import { isText } from '../fields.js';
import { type Block, layoutOf } from './layout.js';
import { readCode, valueOf } from './numbers.js';
import type { Slot } from './slot.js';
import { readText, textWidth } from './text.js';

function readNumber(slot: Slot, data: Uint8Array, base: number): number | null {
  return base + slot.byte + slot.span > data.length ? null : valueOf(slot, readCode(slot, data, base));
}

export function readValue(slot: Slot, data: Uint8Array, base: number): FieldValue {
  return isText(slot.field) ? readText(slot.field, data, base + slot.byte) : readNumber(slot, data, base);
}

/** How far the characters of a variable text move the fields after it. */
export function extraBytes(slot: Slot, data: Uint8Array, base: number): number {
  return slot.field.kind === 'variableText' ? textWidth(slot.field, data, base + slot.byte) - slot.span : 0;
}

function readBlock({ slots }: Block, data: Uint8Array, start: number): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  let base = start;
  for (const slot of slots) {
    if (slot.kind === 'reserved' || slot.kind === 'spare' || slot.kind === 'count') continue;
    values[slot.name] = readValue(slot, data, base);
    base += extraBytes(slot, data, base);
  }
  return values;
}

/**
 * The values in a payload of any length: null for "not available" and for what is cut off, `OUT_OF_RANGE`
 * for an error code. A number outside its field's range comes out as it was sent.
 */
export function decode<Definition extends PgnDefinition>(
  definition: Definition,
  data: Uint8Array,
): Decoded<Definition> {
  const { head, count, entry } = layoutOf(definition);
  const values = readBlock(head, data, 0);
  if (definition.repeating) {
    const present = Math.floor((data.length - head.blank.length) / entry.blank.length);
    const stated = count ? readNumber(count, data, 0) : present;
    values[definition.repeating.name] = Array.from(
      { length: isValue(stated) ? Math.min(stated, present) : 0 },
      (_, index) => readBlock(entry, data, head.blank.length + index * entry.blank.length),
    );
  }
  return values as Decoded<Definition>;
}
