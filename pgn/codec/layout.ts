import type { PgnDefinition } from '../definition.js';
import type { Field } from '../fields.js';
import { type Slot, slotOf } from './slot.js';

/** A run of fields that fills whole bytes: the start of a message, or one entry of its repeating set. */
export interface Block {
  readonly slots: readonly Slot[];
  /** Those that carry a caller's number. */
  readonly numbers: readonly Slot[];
  readonly texts: readonly Slot[];
  /** The block's bytes with only the reserved bits set. */
  readonly blank: readonly number[];
}

export interface Layout {
  readonly head: Block;
  readonly count: Slot | undefined;
  readonly entry: Block;
}

function blockOf(fields: readonly Field[]): Block {
  const slots: Slot[] = [];
  const blank: number[] = [];
  let bit = 0;
  for (const field of fields) {
    slots.push(slotOf(field, bit));
    const fill = field.kind === 'reserved' ? 1 : 0;
    for (const end = bit + field.bits; bit < end; bit++) {
      blank[bit >> 3] = (blank[bit >> 3] ?? 0) | (fill << (bit & 7));
    }
  }
  return {
    slots,
    numbers: slots.filter(({ kind }) => kind === 'number' || kind === 'lookup' || kind === 'identifier'),
    texts: slots.filter(({ kind }) => kind === 'fixedText' || kind === 'variableText'),
    blank,
  };
}

const layouts = new WeakMap<PgnDefinition, Layout>();

/** Works a definition's layout out on its first use. */
export function layoutOf(definition: PgnDefinition): Layout {
  let layout = layouts.get(definition);
  if (layout === undefined) {
    const head = blockOf(definition.fields);
    const count = head.slots.find(({ kind }) => kind === 'count');
    layout = { head, count, entry: blockOf(definition.repeating?.fields ?? []) };
    layouts.set(definition, layout);
  }
  return layout;
}
