import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BLOCKS, decodeBlock } from '../../../src/receiver/binary/index.js';

// Random bytes almost never make a possible time or position, so most runs put zeros in those fields.
const CHECKED_FIELDS = [
  'timeOfWeekSeconds',
  'latitudeDeg',
  'longitudeDeg',
  'courseDeg',
  'headingDeg',
  'pitchDeg',
  'rollDeg',
];

const leaves = (value: unknown): unknown[] =>
  typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [value];

const survivesJson = (leaf: unknown) =>
  leaf === null || Number.isFinite(leaf) || typeof leaf === 'string' || typeof leaf === 'boolean';

it.each(BLOCKS)(
  'Bin$id turns any bytes into plain JSON values, or refuses them',
  ({ id, length, layout }) => {
    const fields = layout();
    const checked = CHECKED_FIELDS.flatMap((name) => fields[name]?.facts.spans ?? []);
    fc.assert(
      fc.property(fc.uint8Array({ minLength: length, maxLength: length }), (data) => {
        expect(['decoded', 'impossible-value']).toContain(decodeBlock(id, data).kind);
        const possible = data.slice();
        for (const { offset, bytes } of checked) possible.fill(0, offset, offset + bytes);
        const result = decodeBlock(id, possible);
        expect(result.kind).toBe('decoded');
        expect(leaves(result).filter((leaf) => !survivesJson(leaf))).toEqual([]);
      }),
    );
  },
);

it('lets no impossible position through', () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), (latitude, longitude) => {
      const data = Buffer.alloc(52);
      data.writeDoubleLE(latitude, 12);
      data.writeDoubleLE(longitude, 20);
      const possible = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
      expect(decodeBlock(1, data).kind).toBe(possible ? 'decoded' : 'impossible-value');
    }),
  );
});

it('never throws, whatever the id and length', () => {
  fc.assert(
    fc.property(fc.nat(400), fc.uint8Array({ maxLength: 600, size: 'max' }), (id, data) => {
      expect(() => decodeBlock(id, data)).not.toThrow();
    }),
  );
});
