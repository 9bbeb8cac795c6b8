import { expect, it } from 'vitest';
import { plainWords } from '../../src/web/plain-words.js';

it.each([
  ['$JATT,HBIAS,1.5', 'Heading bias: 1.5°'],
  ['$JATT,HTAU,2', 'Smoothing of heading: 2 s'],
  // 0.4363 rad is 25.0°.
  ['PGN 129538 elevationMaskRad 0.4363', /\(129538\): elevation mask 25°$/],
  ['PGN 127258 source 0, variationRad -0.0436', /: source 0, variation -2\.5°$/],
  ['PGN 127250 off', 'Heading (127250): off'],
  ['$JNONSENSE', '$JNONSENSE'],
])('the command log says %s in plain words and degrees', (text, words) => {
  expect(plainWords(text)).toMatch(words);
});
