import { peek, type Chunks } from './peek.js';

type Utf16 = 'utf-16le' | 'utf-16be';

const SAMPLE_BYTES = 64;
const UTF8_MARK = 'efbbbf';

/** Without a byte-order mark, UTF-16 shows as plain characters with a zero beside each. */
function utf16Of(head: Buffer): Utf16 | null {
  const mark = head.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff') {
    // Noise at the start of a raw recording can look like the mark, but the text after it has no zeros.
    const isText = head.length === 2 || head.includes(0);
    return !isText ? null : mark === 'fffe' ? 'utf-16le' : 'utf-16be';
  }
  const isPlain = (code: number): boolean => (code >= 0x20 && code < 0x7f) || (code >= 9 && code <= 13);
  const pairs = Array.from({ length: head.length >> 1 }, (_, index) => 2 * index);
  const mostly = (read: (at: number) => number): boolean =>
    pairs.length >= 4 && pairs.filter((at) => isPlain(read(at))).length >= 0.8 * pairs.length;
  if (mostly((at) => head.readUInt16LE(at))) return 'utf-16le';
  return mostly((at) => head.readUInt16BE(at)) ? 'utf-16be' : null;
}

/** Turns UTF-16 into UTF-8 and drops a byte-order mark. Anything else passes untouched. */
export async function reencoded(source: Chunks): Promise<Chunks> {
  const { head, chunks } = await peek(source, SAMPLE_BYTES, (sofar) => sofar.length >= 8);
  const utf16 = utf16Of(head);
  if (utf16 !== null) return fromUtf16(chunks, utf16);
  return head.toString('hex', 0, 3) === UTF8_MARK ? withoutFirst(3, chunks) : chunks;
}

async function* fromUtf16(source: Chunks, encoding: Utf16): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of source) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

async function* withoutFirst(count: number, source: Chunks): Chunks {
  let left = count;
  for await (const chunk of source) {
    yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}
