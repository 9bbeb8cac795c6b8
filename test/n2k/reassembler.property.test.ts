import fc from 'fast-check';
import { expect, it } from 'vitest';
import { framingOf } from '../../src/n2k/framing.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';

const message = fc.record({
  pgn: fc.constantFrom(61184, 126208, 126720),
  priority: fc.nat(7),
  src: fc.constant(1),
  dst: fc.constantFrom(2, 255),
  data: fc.oneof(fc.uint8Array(), fc.uint8Array({ maxLength: 1785, size: 'max' })),
});

const noise = fc.record({
  id: fc.constantFrom(0x0ded0203, 0x18ec0203, 0x18eb0203, 0x18ecff03, 0x18ebff03),
  data: fc
    .tuple(fc.constantFrom(0, 1, 2, 16, 17, 32, 255), fc.uint8Array({ maxLength: 7 }))
    .map(([first, rest]) => Uint8Array.of(first, ...rest)),
});

it('gives back every split message, whatever another node sends in between', () => {
  fc.assert(
    fc.property(
      fc.array(message, { maxLength: 4 }),
      fc.array(noise, { minLength: 1 }),
      (messages, others) => {
        const received = [];
        const reassembler = new Reassembler({ framingOf, onMessage: (whole) => received.push(whole) });
        const splitter = new MessageSplitter(framingOf);
        for (const [index, frame] of messages.flatMap((whole) => splitter.split(whole)).entries()) {
          reassembler.receive(frame, index);
          reassembler.receive(others[index % others.length], index);
        }
        expect(received.filter(({ src }) => src === 1)).toEqual(messages);
      },
    ),
  );
});
