import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as n2k from '../../pgn/index.js';

const MEASUREMENTS = n2k.PGNS.filter(({ fields }) => fields.every(({ kind }) => kind !== 'identifier'));
const payloads = fc.uint8Array({ maxLength: 240, size: 'max' });

/** Reads a field with big integers, which share none of the codec's arithmetic. */
function rawField(data: Uint8Array, fields: readonly n2k.Field[], index: number) {
  const whole = data.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const offset = fields.slice(0, index).reduce((sum, { bits }) => sum + bits, 0);
  return whole >> BigInt(offset);
}

it.each(MEASUREMENTS)('$pgn sends any number within a count, or as out of range', (definition) => {
  const counts = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer({ min: -70_000, max: 70_000 }),
    fc.integer(),
  );
  const { fields } = definition;
  fc.assert(
    fc.property(counts, (count) => {
      const values = fields.map((field) => [
        field.name,
        field.kind === 'number' ? count * field.resolution : null,
      ]);
      const data = n2k.encode(definition, Object.fromEntries(values));
      for (const [index, field] of fields.entries()) {
        if (field.kind !== 'number') continue;
        const raw = (field.signed ? BigInt.asIntN : BigInt.asUintN)(
          field.bits,
          rawField(data, fields, index),
        );
        const top = 2n ** BigInt(field.bits - Number(field.signed)) - 1n;
        const [min, max] = field.range?.map((limit) => limit / field.resolution) ?? [
          field.signed ? -Number(top) : 0,
          Number(top) - 3,
        ];
        const slack = 1.5 + Math.abs(count) * 1e-15;
        if (raw === top - 1n) expect(Math.min(count - min, max - count)).toBeLessThan(slack - 1.5);
        else expect(Math.abs(Number(raw) - count)).toBeLessThan(slack);
        expect([top, top - 2n]).not.toContain(raw);
      }
    }),
  );
});

it('decodes any bytes to values that settle after one encoding', () => {
  fc.assert(
    fc.property(fc.constantFrom(...MEASUREMENTS), payloads, (definition, data) => {
      const once = n2k.encode(definition, n2k.decode(definition, data));
      const twice = n2k.encode(definition, n2k.decode(definition, once));
      // The 64-bit fields hold more digits than a double.
      if (definition.pgn === 129029) for (const bytes of [once, twice]) bytes.fill(0, 7, 31);
      expect(twice).toEqual(once);
    }),
  );
});

it('matches every field that a payload holds against itself', () => {
  fc.assert(
    fc.property(fc.constantFrom(...n2k.PGNS), payloads, (definition, payload) => {
      for (let number = 0; number < 20; number++) {
        const own = n2k.extractField(definition, number, payload);
        expect(n2k.fieldMatches(definition, number, payload, own ?? payload, 0)).toBe(own !== null);
      }
    }),
  );
});
