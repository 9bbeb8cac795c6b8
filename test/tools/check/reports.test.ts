import { expect, it } from 'vitest';
import * as n2k from '../../../pgn/index.js';
import { DeviceRegister, sourceText } from '../../../src/tools/check/devices.js';
import { LogHistory } from '../../../src/tools/check/page/history.js';
import { reportPage } from '../../../src/tools/check/page/report-page.js';
import { Curve } from '../../../src/tools/check/page/series.js';
import { checked, claim, type Logged, message, voyage } from './voyage.js';

function pageOf(log: Logged[]) {
  const history = new LogHistory();
  const result = checked(log, {}, (seen) => history.observe(seen));
  const about = { version: 1, log: '/home/me/trip.log', format: 'candump', positionUnit: 'line' } as const;
  return reportPage({ ...about, ...result, devices: [], leftOut: [] }, history);
}

it('keeps one spike among a million values, in a few hundred points', () => {
  const curve = new Curve(0.1);
  for (let x = 0; x < 1e6; x++) curve.add({ x, y: x === 654_321 ? 99 : x % 7 });
  expect(curve.points()).toContainEqual({ x: 654_321, y: 99 });
  expect(curve.points().length).toBeLessThanOrEqual(800);
});

it('makes a page of bounded size from two weeks of a crowded, faulty bus', () => {
  const log = Array.from({ length: 30_000 }, (_, index) => {
    const [src, definition] = [index % 25, [n2k.headingPgn, n2k.positionRapidPgn, n2k.cogSogPgn][index % 3]];
    const noise = Math.abs(Math.sin(index));
    const values = {
      headingRad: 6 * noise,
      reference: index % 2,
      latitudeDeg: 80 * noise,
      longitudeDeg: index % 179,
      sogMps: 9 * noise,
    };
    return message(index * 40, definition, values, { src });
  });
  const page = pageOf(log);
  expect(page.length).toBeLessThan(1_500_000);
  expect(page).toContain('only the first 12 sources');
  expect(page).not.toMatch(/NaN|Infinity|undefined/);
});

it.each<[string, Logged[], string[]]>([
  ['one message', [claim(0, 1, 1)], []],
  [
    'one instant',
    voyage(1).map((logged) => ({ ...logged, timeMs: 0 })),
    ['Track', 'Heading', 'Speed over ground', 'Rates and gaps'],
  ],
  [
    'no times',
    voyage().map((logged) => ({ ...logged, timeMs: null })),
    ['Track', 'Heading', 'Speed over ground'],
  ],
  ['a voyage', voyage(), ['Track', 'Heading', 'Speed over ground', 'Rates and gaps', 'Bus load']],
])('plots what there is in a log of %s, and names no directory', (_name, log, titles) => {
  const page = pageOf(log);
  expect([...page.matchAll(/aria-label="(.*?)"/g)].map(([, title]) => title)).toEqual(titles);
  expect(page).not.toMatch(/NaN|Infinity|undefined|\/home/);
});

it('names a device at each address that it held, and both holders of one address', async () => {
  const product = (src: number, modelId: string) =>
    message(0, n2k.productInformationPgn, { modelId }, { src });
  const register = new DeviceRegister();
  for (const logged of [product(5, 'Old'), claim(0, 5, 1), claim(1, 5, 2), claim(1, 6, 1), product(5, 'New')])
    register.observe(logged);
  const devices = await register.summaries();
  expect([5, 6, 7].map((src) => sourceText(src, devices))).toEqual(['5 Old or New', '6 Old', '7']);
});
