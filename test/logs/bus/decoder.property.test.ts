import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadBusDecoder } from '../../../src/logs/bus/decoder.js';

it('decodes any payload of any known PGN to plain JSON', async () => {
  const decoder = await loadBusDecoder();
  const known = Array.from({ length: 0x20000 }, (_, pgn) => pgn).filter(
    (pgn) => decoder.pgnName(pgn) !== null,
  );
  const standard = known.filter((pgn) => decoder.pgnName(pgn) !== 'Proprietary');
  const pgns = fc.oneof(fc.constantFrom(...known), fc.constantFrom(...standard));
  fc.assert(
    fc.property(fc.array(pgns, { minLength: 20 }), fc.uint8Array({ maxLength: 223 }), (some, data) => {
      for (const pgn of some) {
        const text = JSON.stringify(decoder.decode({ pgn, data }));
        expect(JSON.parse(text)).toHaveProperty('fields');
        expect(text).not.toContain('NaN:');
      }
    }),
  );
});

it('gives the same text by the fast path as through canboatjs', async () => {
  const [fast, slow] = await Promise.all([loadBusDecoder(), loadBusDecoder({ fastPath: false })]);
  const pgns = Array.from({ length: 0x20000 }, (_, pgn) => pgn).filter(
    (pgn) => ![null, 'Proprietary'].includes(fast.pgnName(pgn)),
  );
  // Runs of these bytes make the counts at the ends of each range, and small counts of repeated fields.
  const edge = fc.constantFrom(
    [0],
    [1],
    [2],
    [0xff],
    [0xff, 0xff],
    [0xff, 0x7f],
    [0xfe, 0xff],
    [0xfd, 0xff],
    [0, 0x80],
    [0xb8, 0x7a],
  );
  const part = fc.oneof(edge, fc.array(fc.nat(255), { minLength: 1, maxLength: 2 }));
  const payloads = fc
    .array(part, { minLength: 4, maxLength: 60, size: 'max' })
    .map((parts) => Uint8Array.from(parts.flat()));
  fc.assert(
    fc.property(fc.subarray(pgns, { minLength: 60, maxLength: 60 }), payloads, (some, data) => {
      const texts = (decoder: typeof fast) =>
        some.map((pgn) => `${pgn} ${JSON.stringify(decoder.decode({ pgn, data }))}`);
      expect(texts(fast)).toEqual(texts(slow));
    }),
  );
});
