import { expect, it } from 'vitest';
import { IKonvertProtocol } from '../../../src/links/gateways/ikonvert.js';
import { fromHex } from '../../support/bytes.js';
import type { FarEnd } from '../../support/gateways/far-end.js';
import { iKonvertGateway, type IKonvertUnit } from '../../support/gateways/ikonvert.js';
import { behind } from './bench.js';

const through = (farEnd: FarEnd) => behind((port) => new IKonvertProtocol(port), farEnd, { hasNode: false });

it.each([
  [null, null],
  ['NORMAL', 'ALL'],
] as const)('one that receives %s is made to receive all, and afterwards %s', (receives, afterwards) => {
  const unit: IKonvertUnit = { receives };
  const bench = through(iKonvertGateway(unit));
  bench.clock.runFor(20_000);
  expect([unit.receives, bench.states, bench.notices]).toEqual(['ALL', ['listener'], []]);
  bench.protocol.stop!();
  bench.clock.runFor(1);
  expect(unit.receives).toBe(afterwards);
});

it('passes on messages, but none that no bus could carry', () => {
  const bench = through(iKonvertGateway({ receives: null }));
  bench.toHost(`!PDGY,262400,2,35,255,1.0,AQ==\r\n!PDGY,130816,2,35,255,1.0,${'AAAA'.repeat(600)}\r\n`);
  bench.toHost('!PDGY,129025,2,35,255,12.250,AQIDBAUGBwg=\r\n');
  bench.clock.runFor(10);
  expect(bench.heard).toEqual([{ id: 0x09f80123, data: fromHex('0102030405060708') }]);
});

it("names the switches when it is still the factory's NMEA 0183 converter", () => {
  const bench = through((_bus, toHost) => () => toHost(Uint8Array.of(0xfe, 0x80, 0x0a)));
  bench.clock.runFor(5000);
  expect(bench.notices).toEqual([expect.stringContaining('DIP switches')]);
});
