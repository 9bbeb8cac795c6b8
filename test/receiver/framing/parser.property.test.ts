import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SENTENCES } from '../../../src/receiver/sentences/index.js';
import { binaryFrame, sentence } from '../../support/bytes.js';
import { joined, parseChunks } from '../../support/receiver-parser.js';

const LINES = readFileSync('fixtures/receiver/compass.log', 'latin1').split(/(?<=\n)/);

const checkedLine = fc.constantFrom(...LINES).map((line) => joined(line));
const block = fc.uint8Array({ maxLength: 80, size: 'max' }).map((data) => binaryFrame(7, data));
const frame = fc.oneof(
  { arbitrary: checkedLine, weight: 4 },
  block,
  fc.constantFrom('$>\r\n', '$>JMASK,10\r\n', ':0AFFF0 -0125h 0350 -1075\r\n').map((line) => joined(line)),
);
/** Random bytes rarely look like anything, so most of this noise is made of what the framer looks for. */
const noise = fc
  .array(
    fc.oneof(
      fc.uint8Array({ maxLength: 6 }),
      fc.constantFrom(
        '$',
        '$>',
        '$BIN',
        '$BIN\x01\0',
        '\0',
        '*',
        '*4',
        ',',
        '\r',
        '\n',
        '#',
        '!',
        ':',
        '\xd3\0',
        '\xb5b',
        '$GPHEV,',
        '1',
        ' ',
      ),
      fc.tuple(fc.constantFrom(...LINES), fc.nat(80)).map(([line, length]) => line.slice(0, length)),
    ),
  )
  .map((parts) => joined(...parts));

it('any chunking gives the same messages and discards', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(frame, noise)),
      fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
      (parts, sizes) => {
        const bytes = joined(...parts);
        const chunks = [];
        for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
          chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
        const whole = parseChunks(bytes);
        expect(parseChunks(...chunks)).toEqual(whole);
        expect(parseChunks(...Array.from(bytes, (byte) => Uint8Array.of(byte)))).toEqual(whole);
      },
    ),
  );
});

it('damage to one message leaves the others intact', () => {
  fc.assert(
    fc.property(
      fc.array(frame),
      frame,
      fc.array(frame),
      fc.nat(),
      fc.nat(10),
      noise,
      (before, victim, after, place, lost, added) => {
        const at = place % victim.length;
        const damaged = joined(victim.subarray(0, at), added, victim.subarray(at + lost));
        // A line that starts with # is a comment, whatever put it there.
        fc.pre(!damaged.includes('#'));
        const { messages } = parseChunks(...before, damaged, ...after);
        expect(messages.slice(0, before.length)).toEqual(parseChunks(...before).messages);
        // Without a dollar sign of its own, TSS1 is part of whatever line it is glued to.
        const later = after[0]?.[0] === 0x24 ? after : after.slice(1);
        expect(messages.slice(messages.length - later.length)).toEqual(parseChunks(...later).messages);
      },
    ),
  );
});

it('a sentence with one byte changed, or cut anywhere, gives its own values or none', () => {
  const damage = fc.oneof(
    fc.constantFrom(...'\r\n*,.0$'),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  );
  fc.assert(
    fc.property(fc.constantFrom(...LINES), fc.nat(), damage, fc.boolean(), (line, place, byte, isCut) => {
      const at = place % line.length;
      const damaged = line.slice(0, at) + (isCut ? '\r\n' : byte + line.slice(at + 1));
      const [original, ...rest] = parseChunks(line, damaged).messages;
      for (const message of rest.filter(({ type }) => type !== 'unknown-sentence')) {
        // GSV cut at the end of a satellite is a shorter list of right ones, perhaps without the last strength.
        const satellites = message.satellites?.map(({ snrDbHz }, index) => ({
          ...original.satellites[index],
          ...(snrDbHz === null && { snrDbHz }),
        }));
        expect(message).toEqual({ ...original, satellites });
      }
    }),
  );
});

it('any fields under any known name give a message of finite numbers, or one discard', () => {
  const name = fc.constantFrom(
    ...SENTENCES.map(({ type }) => (/^[A-Z]{3}$/.test(type) ? `GP${type}` : type)),
  );
  const field = fc.oneof(
    fc.constantFrom(
      '',
      '',
      '',
      '1',
      '120000',
      '5430.6',
      'N',
      'E',
      'M',
      '(',
      ')(',
      ')',
      '-',
      '.',
      '9'.repeat(25),
    ),
    fc.stringMatching(/^[-+ .0-9A-F]{0,8}$/),
  );
  fc.assert(
    fc.property(name, fc.array(field, { maxLength: 30, size: 'max' }), (address, fields) => {
      const { messages, faults } = parseChunks(sentence([address, ...fields].join(',')));
      expect(messages.length + faults.length).toBe(1);
      // JSON has no NaN, Infinity or undefined.
      expect(JSON.parse(JSON.stringify(messages))).toStrictEqual(messages);
    }),
  );
});
