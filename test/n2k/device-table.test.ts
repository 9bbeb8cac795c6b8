import { expect, it } from 'vitest';
import { DeviceSurvey } from '../../src/n2k/device-survey.js';
import { DeviceTable } from '../../src/n2k/device-table.js';
import { fromHex } from '../support/bytes.js';
import { NAME, PRODUCT, settledNode } from './network.js';

const message = (pgn: number, src: number, hex = '00') => ({
  pgn,
  priority: 6,
  src,
  dst: 255,
  data: fromHex(hex),
});

it('measures rates, shows a stopped PGN as 0, and forgets a silent device', () => {
  const table = new DeviceTable();
  table.observe(message(126992, 4), 0);
  for (let atMs = 0; atMs <= 5000; atMs += 250) table.observe(message(129026, 4), atMs);
  expect(table.devices(5000)[0].pgns).toMatchObject([
    { pgn: 126992, count: 1, rateHz: null },
    { pgn: 129026, count: 21, rateHz: 4 },
  ]);
  expect(table.devices(8000)[0].pgns[1].rateHz).toBe(0);
  expect(table.devices(190_000)).toEqual([]);
  expect(table.size).toBe(0);
});

it('follows a NAME that moves, and starts afresh when another takes an address', () => {
  const table = new DeviceTable();
  table.observe(message(60928, 4, '0100C0FF009178C0'), 0);
  table.observe(message(60928, 5, '0100C0FF009178C0'), 1);
  table.observe(message(129026, 5), 2);
  expect(table.devices(2)).toMatchObject([{ address: 5, name: NAME }]);
  table.observe(message(60928, 5, '0200C0FF009178C0'), 3);
  expect(table.devices(3)).toMatchObject([{ name: { uniqueNumber: 2 }, pgns: [{ pgn: 60928 }] }]);
});

it('stays bounded when every address sends every PGN', () => {
  const table = new DeviceTable();
  for (let src = 0; src < 256; src++)
    for (let pgn = 65280; pgn < 65536; pgn++) table.observe(message(pgn, src), 0);
  expect(table.size).toBe(2048);
  expect(table.devices(0)).toHaveLength(252);
});

it('finds a quiet device, and asks a mute one only once', () => {
  const { clock, tool, addNode } = settledNode();
  const table = new DeviceTable();
  const { node } = addNode({
    address: 50,
    name: { ...NAME, uniqueNumber: 2 },
    onMessage: (heard, nowMs) => table.observe(heard, nowMs),
  });
  clock.add(new DeviceSurvey(node, table));
  tool.send(127250, 255, '00');
  const requests = tool.listen(60_000).filter(({ pgn }) => pgn === 59904);
  expect(table.devices(clock.nowMs)).toMatchObject([
    { address: 9, name: null },
    { address: 35, name: NAME, product: PRODUCT, configuration: { installation1: '' } },
  ]);
  expect(requests.map(({ dst }) => dst)).toEqual([255, 9, 9, 9, 35, 35]);
});
