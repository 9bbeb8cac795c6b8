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
