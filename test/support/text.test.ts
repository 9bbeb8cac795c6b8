import { expect, it } from 'vitest';
import { formatTable, printable } from '../../src/support/text.js';

it('keeps escape sequences, line breaks and direction overrides out of a terminal', () => {
  expect(printable('a\x1b[2J\nb\u202e°')).toBe('a\\x1b[2J\\x0ab\\u202e°');
});

it('aligns columns on their widest cell', () => {
  expect(
    formatTable([
      ['a', 'b'],
      ['long', '\r'],
    ]),
  ).toEqual(['a     b', 'long  \\x0d']);
});
