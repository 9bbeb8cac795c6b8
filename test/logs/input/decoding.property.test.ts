import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decompressed } from '../../../src/logs/input/compression.js';
import { reencoded } from '../../../src/logs/input/encoding.js';

async function decode(bytes: Uint8Array, chunkBytes: number) {
  async function* source() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const problems: string[] = [];
  const chunks = [];
  for await (const chunk of await reencoded(
    await decompressed(source(), 'log', (text) => problems.push(text)),
  ))
    chunks.push(chunk);
  return { text: Buffer.concat(chunks).toString(), problems };
}

const log = fc.string({ unit: 'binary' }).map((rest) => `${'$HEHDT,81.25,T\r\n'.repeat(4)}${rest}`);
const chunkBytes = fc.integer({ min: 1, max: 50 });

it('any encoding, compression and chunking gives the text back', () =>
  fc.assert(
    fc.asyncProperty(
      log,
      fc.constantFrom('utf8', 'utf16le'),
      fc.constantFrom('', '\ufeff'),
      fc.boolean(),
      chunkBytes,
      async (text, encoding, mark, gzip, size) => {
        const bytes = Buffer.from(mark + text, encoding);
        expect(await decode(gzip ? gzipSync(bytes) : bytes, size)).toEqual({ text, problems: [] });
      },
    ),
  ));

it('damaged gzip gives the text back or says so, and never hangs', () =>
  fc.assert(
    fc.asyncProperty(log, fc.nat(), fc.uint8Array(), chunkBytes, async (text, place, tail, size) => {
      const whole = gzipSync(text);
      const result = await decode(
        Buffer.concat([whole.subarray(0, 4 + (place % (whole.length - 4))), tail]),
        size,
      );
      if (result.problems.length === 0) expect(result.text).toBe(text);
      else expect(result.problems).toEqual([expect.stringContaining('gzip')]);
    }),
  ));
