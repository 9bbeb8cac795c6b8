import jsQR from 'jsqr';
import { expect, it } from 'vitest';
import { qrCode } from '../../../src/tools/setup/qr-code.js';

const LINK = 'http://192.168.100.200:8080/#token=0123456789abcdef';
const PIXELS = 4;

it('is read by an independent decoder, as a terminal with light text shows it', () => {
  const lines = qrCode(LINK, false).trimEnd().split('\n');
  const [width, height] = [lines[0].length * PIXELS, lines.length * 2 * PIXELS];
  const image = Uint8ClampedArray.from({ length: width * height * 4 }, (_, index) => {
    const [x, y] = [(index >> 2) % width, (index >> 2) / width].map((pixel) => Math.floor(pixel / PIXELS));
    return (y % 2 === 0 ? '█▀' : '█▄').includes(lines[y >> 1][x]) ? 255 : 0;
  });
  expect(jsQR(image, width, height, { inversionAttempts: 'dontInvert' })?.data).toBe(LINK);
  expect(lines.length).toBeLessThan(24);
});
