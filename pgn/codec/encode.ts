import type { PgnDefinition, Values } from '../definition.js';
import type { TextField } from '../fields.js';
import { type Block, layoutOf } from './layout.js';
import { codeOf, writeCode } from './numbers.js';
import { textBytes } from './text.js';

type AnyValues = Readonly<Record<string, unknown>>;

function writeNumbers({ blank, numbers }: Block, values: AnyValues, data: Uint8Array, base: number): void {
  for (let index = 0; index < blank.length; index++) data[base + index] = blank[index]!;
  for (let index = 0; index < numbers.length; index++) {
    const slot = numbers[index]!;
    writeCode(slot, data, base, codeOf(slot, values[slot.name] as number | null));
  }
}

/** Puts each text in the place of its blank, which moves whatever follows a variable one. */
function withTexts({ texts }: Block, values: AnyValues, data: Uint8Array): Uint8Array {
  const bytes = Array.from(data);
  for (const { field, name, byte, span } of texts.toReversed()) {
    bytes.splice(byte, span, ...textBytes(field as TextField, values[name] as string | null));
  }
  return Uint8Array.from(bytes);
}

/**
 * The payload of a message. Null and NaN go out as "not available" and a value that does not fit as
 * "out of range"; only an identifier, which has neither code, throws a RangeError.
 */
export function encode<Definition extends PgnDefinition>(
  definition: Definition,
  values: NoInfer<Values<Definition>>,
): Uint8Array {
  const { head, count, entry } = layoutOf(definition);
  const setName = definition.repeating?.name;
  const entries =
    setName === undefined ? null : ((values as AnyValues)[setName] as readonly AnyValues[] | null);
  const entryCount = entries ? Math.min(entries.length, count?.highestCode ?? entries.length) : 0;
  const data = new Uint8Array(head.blank.length + entryCount * entry.blank.length);
  writeNumbers(head, values, data, 0);
  if (count) writeCode(count, data, 0, entries ? entryCount : count.notAvailable);
  for (let index = 0; index < entryCount; index++) {
    writeNumbers(entry, entries![index]!, data, head.blank.length + index * entry.blank.length);
  }
  return head.texts.length === 0 ? data : withTexts(head, values, data);
}
