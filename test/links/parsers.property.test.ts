import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UsageError } from '../../src/support/errors.js';
import { formatSlcanLine } from '../../src/formats/slcan.js';
import { SlcanProtocol } from '../../src/links/gateways/slcan.js';
import { parseCanSettings } from '../../src/links/socketcan/settings.js';
import { parseBusSpec, parseReceiverSpec } from '../../src/links/spec.js';

const frames = fc.record({ id: fc.nat(2 ** 29 - 1), data: fc.uint8Array({ maxLength: 8 }) });

it('any text is a receiver, a bus or a usage error', () => {
  const piece = fc.oneof(
    fc.constantFrom('tcp://', 'udp://', 'ydraw://', 'slcan:', 'file:', 'COM', '@', ':', '[', ']', '\0', '80'),
    fc.string({ maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.constantFrom(parseReceiverSpec, parseBusSpec), (pieces, parse) => {
      let outcome: unknown;
      try {
        outcome = parse(pieces.join(''));
      } catch (error) {
        outcome = error;
      }
      expect(outcome instanceof UsageError || 'kind' in (outcome as object)).toBe(true);
    }),
  );
});

it('SLCAN frames survive noise between them and any chunking', () => {
  const noise = fc.string({ unit: 'binary-ascii', maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(fc.array(fc.tuple(noise, frames)), fc.integer({ min: 1, max: 64 }), (parts, chunkSize) => {
      const bytes = Buffer.from(
        parts.map(([text, frame]) => `${text}\x07${formatSlcanLine(frame)}`).join(''),
      );
      const heard: unknown[] = [];
      const ignore = () => {};
      const port = { name: '', write: () => true, onFrame: (frame: unknown) => void heard.push(frame) };
      const adapter = new SlcanProtocol(
        { ...port, setBaud: ignore, onReady: ignore, onFault: ignore, onSending: ignore, notify: ignore },
        { isNode: true, baud: null },
      );
      for (let at = 0; at < bytes.length; at += chunkSize)
        adapter.receive(bytes.subarray(at, at + chunkSize), 0);
      expect(heard).toEqual(parts.map(([, frame]) => frame));
    }),
  );
});

it('an answer of ip that describes no controller gives none', () => {
  fc.assert(
    fc.property(fc.oneof(fc.json(), fc.string()), (text) => {
      expect(parseCanSettings(text)?.controller ?? null).toBeNull();
    }),
  );
});
