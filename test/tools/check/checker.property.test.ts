import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PGNS } from '../../../pgn/index.js';
import { brief, checked, voyage } from './voyage.js';

const LOG = voyage();

it('passes a healthy log wherever it is cut', () => {
  fc.assert(
    fc.property(fc.nat(LOG.length - 10), fc.integer({ min: 10, max: LOG.length }), (start, length) => {
      expect(brief(checked(LOG.slice(start, start + length)))).toEqual([]);
    }),
  );
});

it('takes any messages at any times, and reports only finite numbers', () => {
  const address = fc.constantFrom(1, 2, 254, 255);
  const logged = fc.record({
    pgn: fc.constantFrom(126208, 60416, ...PGNS.map(({ pgn }) => pgn)),
    priority: fc.nat(7),
    src: address,
    dst: address,
    data: fc.uint8Array({ maxLength: 60, size: 'max' }),
    timeMs: fc.option(fc.oneof(fc.nat(20_000), fc.nat())),
  });
  fc.assert(
    fc.property(fc.array(logged, { maxLength: 200, size: 'max' }), (log) => {
      const result = checked(log);
      expect(result.messages).toBe(log.length);
      expect(JSON.stringify(result.findings)).not.toMatch(/NaN|Infinity|undefined/);
    }),
  );
});
