import { FromPgn } from '@canboat/canboatjs';
import { expect } from 'vitest';
import type { CanFrame } from '../../src/n2k/frame.js';
import { fromHex, sentence, toHex } from './bytes.js';
import { eventually } from './program.js';
import { repeatWhileTesting } from './repeat.js';

const EPOCH_MS = 200;
const SATELLITES = Array.from({ length: 20 }, (_, n) => `${String(n + 1).padStart(2, '0')},45,${100 + n},40`);

function epoch(count: number, elapsedMs: number) {
  const time = new Date(Date.UTC(2026, 5, 1, 12) + elapsedMs).toISOString().slice(11, 22).replaceAll(':', '');
  const fast = [
    `GPGGA,${time},3351.0000,S,15112.0000,E,2,04,0.8,10.0,M,22.0,M,,`,
    `GPRMC,${time},A,3351.0000,S,15112.0000,E,10.0,90.0,010626,12.0,E,D`,
    'GPHDT,180.0,T',
    'GPROT,60.0,A',
    `PSAT,HPR,${time},180.0,2.0,-3.0,N`,
  ];
  const slow = [
    `GPZDA,${time},01,06,2026,00,00`,
    'GPGSA,A,3,01,02,03,04,,,,,,,,,1.5,0.8,1.2',
    `GPGST,${time},0.5,0.4,0.3,10.0,0.3,0.3,0.6`,
    `GPGBS,${time},0.3,0.3,0.6,,,,`,
    ...[0, 1, 2, 3, 4].map((part) => `GPGSV,5,${part + 1},20,${SATELLITES.slice(part * 4, part * 4 + 4)}`),
  ];
  return [...fast, ...(count % 5 === 0 ? slow : [])].map(sentence).join('');
}

/** Feeds a port, in real time, from a compass at 33.85 S 151.2 E that heads south and sees 20 satellites. */
export function feedCompass(write: (text: string) => void) {
  let count = 0;
  // Its clock keeps time when a busy machine delays the timer, or the bridge would rightly find its data late.
  const startMs = performance.now();
  return repeatWhileTesting(() => write(epoch(count++, performance.now() - startMs)), EPOCH_MS);
}

/** The messages in these frames, as canboatjs reassembles and decodes them. */
export function canboatMessages(frames: readonly CanFrame[]) {
  const parser = new FromPgn({ useCamel: true }).on('error', () => {});
  return frames.flatMap(({ id, data }) => {
    const bytes = toHex(data).match(/../g)?.join(' ');
    const message = parser.parseString(`00:00:00.000 R ${id.toString(16).padStart(8, '0')} ${bytes}`);
    return message
      ? [{ pgn: message.pgn, src: message.src, fields: message.fields as Record<string, unknown> }]
      : [];
  });
}

/**
 * Plays a plotter to a bridge that `feedCompass` feeds and that starts at address 35: it reads the data, asks
 * for the product, then takes the address and reads the data from the next one.
 */
export async function expectFullNode(heard: () => CanFrame[], send: (frame: CanFrame) => unknown) {
  const expectToHear = (src: number, pgn: number, fields: object) =>
    eventually(() =>
      expect(canboatMessages(heard())).toContainEqual({ src, pgn, fields: expect.objectContaining(fields) }),
    );
  const position = { latitude: expect.closeTo(-33.85, 6), longitude: expect.closeTo(151.2, 6) };
  await expectToHear(35, 129029, position);
  expect(canboatMessages(heard())[0]).toMatchObject({ src: 35, pgn: 60928 });
  await expectToHear(35, 129540, { satsInView: 18 });

  const products = () => canboatMessages(heard()).filter(({ pgn }) => pgn === 126996);
  const productsBefore = products().length;
  await send({ id: 0x18ea2307, data: fromHex('14F001') });
  await eventually(() => expect(products().length).toBeGreaterThan(productsBefore));
  expect(products().at(-1)!.fields).toMatchObject({
    modelId: expect.any(String),
    loadEquivalency: expect.any(Number),
  });

  await send({ id: 0x18eeff23, data: fromHex('0100000000000000') });
  await expectToHear(36, 60928, { deviceClass: 'Navigation' });
  await expectToHear(36, 129025, position);
}
