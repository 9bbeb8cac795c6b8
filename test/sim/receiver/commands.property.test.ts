import fc from 'fast-check';
import { expect, it } from 'vitest';
import { COMMANDS } from '../../../src/receiver/commands/catalogue.js';
import { onBench } from './bench.js';

const value = fc.constantFrom(
  '',
  '0',
  '1',
  '5',
  '60',
  '-3.5',
  'YES',
  'NO',
  'OTHER',
  'SAVE',
  'GPGGA',
  'ALWAYS',
  'A',
  '9600',
);
const command = fc
  .tuple(fc.constantFrom(...COMMANDS), fc.array(value, { maxLength: 2 }))
  .map(([{ name }, args]) => [`$${name}`, ...args].join(','));

it('sends no broken value and keeps answering, whatever it is told', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(command, fc.string({ unit: 'binary' })), { minLength: 20, maxLength: 30 }),
      (lines) => {
        const bench = onBench({ hasBeacon: true, outputs: { GPGGA: 1, GPHPR: 1, GPGST: 1, GPGBS: 1 } });
        bench.receiver.write(Buffer.from(`${lines.join('\r\n')}\r\n$JSHOW\r\n`), 0);
        expect(bench.lines(60_000).join()).not.toMatch(/NaN|undefined|Infinity|null/);
        expect(bench.ask('$JT')).toEqual(['$>JT,SX2a']);
      },
    ),
  );
});
