import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  COMMAND_STATUSES,
  decodeCommandMessage,
  encodeCommandMessage,
  encodeReplyParts,
  ReplyCollector,
} from '../../../src/translate/control/command-message.js';
import { fromHex, toHex } from '../../support/bytes.js';

const envelope = { manufacturerCode: 2046, id: 7 };

it('keeps the documented layout', () => {
  expect(toHex(encodeCommandMessage(envelope, '$JI'))).toBe('FE9F47320107244A49');
  expect(encodeReplyParts(envelope, { status: 'denied', lines: ['a', 'b'] }).map(toHex)).toEqual([
    'FE9F47320207030001610A62',
  ]);
});

it('gives back any reply, in whatever order its parts and other messages arrive', () => {
  const lines = fc.array(fc.string({ minLength: 1, maxLength: 200, size: 'max' }));
  const result = fc.record({ status: fc.constantFrom(...COMMAND_STATUSES), lines });
  fc.assert(
    fc.property(result, fc.uint8Array(), (sent, tail) => {
      const collector = new ReplyCollector(envelope);
      const foreign = Uint8Array.of(...fromHex('FE9F47320208'), ...tail);
      expect([collector.add(foreign), decodeCommandMessage(2046, foreign)]).toEqual([null, null]);
      const results = encodeReplyParts(envelope, sent)
        .reverse()
        .map((part) => collector.add(part));
      expect(results.filter(Boolean)).toEqual([sent]);
    }),
  );
});

it('marks a reply that is too long to carry', () => {
  const collector = new ReplyCollector(envelope);
  const parts = encodeReplyParts(envelope, { status: 'accepted', lines: ['x'.repeat(20_000)] });
  expect(
    parts
      .map((part) => collector.add(part))
      .at(-1)
      .lines.at(-1),
  ).toBe('(cut short)');
});
