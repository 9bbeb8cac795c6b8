import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UsageError } from '../../src/support/errors.js';
import { LineGateway } from '../../src/links/gateways/line-gateway.js';
import { formatSlcanLine, parseSlcanLine } from '../../src/links/gateways/slcan.js';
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
      const stream = {
        start(onData: (bytes: Uint8Array) => void) {
          for (let at = 0; at < bytes.length; at += chunkSize) onData(bytes.subarray(at, at + chunkSize));
        },
        write: () => true,
        close: async () => {},
      };
      const onLine = (line: string) => {
        const frame = parseSlcanLine(line);
        if (frame) heard.push({ id: frame.id, data: new Uint8Array(frame.data) });
      };
      new LineGateway(stream, { msPerFrame: 0, burstFrames: 1, format: formatSlcanLine, onLine }).start(
        () => {},
      );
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
