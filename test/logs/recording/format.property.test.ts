import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatEntry, parseLine } from '../../../src/logs/recording/format.js';

it('any bytes come back whole from one line, and a line cut anywhere does not', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.nat(), (data, cut) => {
      const entry = {
        atMs: cut / 7,
        happening: { kind: 'receiver-data', bytes: Buffer.from(data) },
      } as const;
      const [line, ...rest] = formatEntry(entry).split('\n');
      expect([parseLine(line!), ...rest]).toEqual([entry, '']);
      expect(parseLine(line!.slice(0, cut % line!.length))).toBeNull();
    }),
  );
});
