import fc from 'fast-check';
import { expect, it } from 'vitest';
import { settledNode } from './network.js';

const smallByte = fc.oneof(fc.nat(10), fc.nat(255), fc.constant(255));
const groupFunction = fc
  .tuple(
    fc.nat(7),
    fc.constantFrom(60928, 126464, 126993, 126996, 126998, 130816),
    fc.array(smallByte, { maxLength: 24 }),
  )
  .map(([code, pgn, rest]) => ({
    pgn: 126208,
    data: Uint8Array.of(code, pgn, pgn >> 8, pgn >> 16, ...rest),
  }));
const other = fc.record({
  pgn: fc.constantFrom(59904, 60160, 60416, 60928, 65240, 126208),
  data: fc.uint8Array({ maxLength: 8 }),
});
const step = fc.record({
  message: fc.oneof(groupFunction, other),
  src: fc.constantFrom(9, 35, 36, 254, 255),
  dst: fc.constantFrom(35, 255),
  pauseMs: fc.nat(300),
});

it('survives any management traffic, and sends nothing but claims without an address', () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const { node, tool, clock } = settledNode();
      for (const { message, src, dst, pauseMs } of steps) {
        tool.send(message.pgn, dst, message.data, src);
        node.publish(127250, 2, new Uint8Array(8), clock.nowMs);
        clock.runFor(pauseMs);
      }
      clock.runFor(5000);
      let claim = { src: -1, atMs: 0 };
      for (const frame of tool.frames) {
        if (frame.pgn === 60928 && frame.src !== claim.src) claim = frame;
        if (frame.pgn !== 60928)
          expect([frame.src, frame.atMs - claim.atMs >= 250]).toEqual([claim.src, true]);
      }
      expect(node.status()).toMatchObject({
        state: 'claimed',
        sizes: { transmitQueue: 0, transfers: 0, partialMessages: 0, requests: 0 },
      });
    }),
  );
});
