import type { Block } from './layout.js';
import { codeOf } from './numbers.js';

export type Encoder = (values: Readonly<Record<string, unknown>>) => Uint8Array;

/**
 * The encoder's loop over a block's fields, written out as a function for that one block, where V8 can treat
 * every name, place and limit as a constant. For two 8-bit fields it is:
 *
 *     const word0 = (codeOf(slot0, values["a"]) & 255) << 0;
 *     const word1 = (codeOf(slot1, values["b"]) & 255) << 0;
 *     const data = new Uint8Array(2);
 *     data[0] = 0 | word0 >> 0;
 *     data[1] = 0 | word1 >> 0;
 *
 * Null for a block with text or 64-bit fields, and where the host forbids making functions.
 */
export function unrolledEncoder({ numbers, texts, blank }: Block): Encoder | null {
  if (texts.length > 0 || numbers.some(({ bits }) => bits > 32)) return null;
  const bytes = blank.map(String);
  const words = numbers.map(({ name, mask, shift, byte, span }, index) => {
    for (let at = 0; at < span; at++) bytes[byte + at] += ` | word${index} >> ${8 * at}`;
    return `const word${index} = (codeOf(slot${index}, values[${JSON.stringify(name)}]) & ${mask}) << ${shift};`;
  });
  const source = `return (values) => {
    ${words.join('\n')}
    const data = new Uint8Array(${bytes.length});
    ${bytes.map((byte, at) => `data[${at}] = ${byte};`).join('\n')}
    return data;
  }`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- only a definition goes in, never a value
    const make = new Function('codeOf', ...numbers.map((_, index) => `slot${index}`), source);
    return (make as (...constants: unknown[]) => Encoder)(codeOf, ...numbers);
  } catch (error) {
    if (error instanceof EvalError) return null;
    throw error;
  }
}
