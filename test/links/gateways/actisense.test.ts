import { expect, it } from 'vitest';
import { commandPacket, rawFramePacket } from '../../../src/formats/ngt1.js';
import { type ActisenseMemory, ActisenseProtocol } from '../../../src/links/gateways/actisense.js';
import { CannotSendError } from '../../../src/links/gateways/listener.js';
import { fromHex } from '../../support/bytes.js';
import { actisenseGateway, ngt1, ngx1, reportPacket } from '../../support/gateways/actisense.js';
import type { FarEnd } from '../../support/gateways/far-end.js';
import { behind } from './bench.js';

function through(
  farEnd: FarEnd,
  { mayOnlyListen = false, memory = { changed: null } as ActisenseMemory } = {},
) {
  const options = { isNode: true, mayOnlyListen, bauds: [115_200, 230_400], memory };
  const bench = behind((port) => new ActisenseProtocol(port, options), farEnd);
  return { ...bench, exit: () => (bench.protocol.stop!(), bench.clock.runFor(10)) };
}

it('spells packets as the protocol is documented', () => {
  expect(commandPacket(0x11)).toEqual(fromHex('10 02 A1 01 11 4D 10 03'));
  expect(commandPacket(0x11, 5, 0)).toEqual(fromHex('10 02 A1 03 11 05 00 46 10 03'));
  // A1 + 02 + 47 + 10 + 06 = 100, and the DLE is doubled but counted once.
  expect(commandPacket(0x47, 0x10)).toEqual(fromHex('10 02 A1 02 47 10 10 06 10 03'));
  expect(rawFramePacket({ id: 0x09f80123, data: fromHex('806C3B1980E3A4D5') })).toEqual(
    fromHex('10 02 95 0E 00 00 23 01 F8 89 80 6C 3B 19 80 E3 A4 D5 9C 10 03'),
  );
});

it.each([
  [1, false],
  [4, true],
  [5, false],
])('an NGX-1 in mode %d (echo: %s) carries a full node, and is left in that mode', (mode, echoes) => {
  const unit = { ...ngx1(), mode, echoes };
  const bench = through(actisenseGateway(unit));
  bench.addDisplay();
  bench.steer(3000);
  expect([bench.states, new Set(bench.claims())]).toEqual([['confirmed'], new Set([35])]);
  expect(bench.tool.ask(59904, 35, '14F001')).toMatchObject([{ pgn: 126996, src: 35 }]);
  expect(bench.notices.some((text) => text.includes('put back on exit'))).toBe(mode !== 5);
  bench.exit();
  expect(unit.mode).toBe(mode);
});

it('puts back the first mode of an NGX-1 that has restarted, and so was found in its raw mode', () => {
  const [unit, memory] = [ngx1(), { changed: null }];
  const first = through(actisenseGateway(unit), { memory });
  first.steer(3000);
  first.toHost(reportPacket(0xf0, unit.model));
  first.steer(100);
  expect(first.faults).toMatchObject([{ message: expect.stringContaining('has restarted') }]);
  const second = through(actisenseGateway(unit), { memory });
  second.steer(1000);
  expect([second.node.address, unit.mode]).toEqual([35, 5]);
  second.exit();
  expect(unit.mode).toBe(1);
});

it('an NGX-1 on a dead bus is not confirmed', () => {
  const bench = through(actisenseGateway(ngx1()));
  bench.bus.powered = false;
  bench.steer(5000);
  expect(bench.states).toEqual(['no-answer']);
});

it.each([
  [ngt1(), /NGT-1 owns its address/],
  [{ ...ngx1(), hasRawMode: false }, /owns its address.*firmware 3.078/],
])('%j is refused unchanged to a node, and only listened to by a survey', (unit, reason) => {
  const node = through(actisenseGateway(unit));
  node.steer(1000);
  expect(node.faults).toMatchObject([{ message: expect.stringMatching(reason) }]);
  expect([node.faults[0] instanceof CannotSendError, unit.mode]).toEqual([true, 1]);

  const survey = through(actisenseGateway(unit), { mayOnlyListen: true });
  survey.steer(1000);
  expect([survey.states, survey.faults, unit.mode]).toEqual([['listener'], [], 2]);
  survey.exit();
  expect(unit.mode).toBe(1);
});

it('tries the other rate, and then says that nothing answers', () => {
  const bench = through(() => () => {});
  bench.clock.runFor(6000);
  expect(bench.bauds).toEqual([230_400]);
  expect(bench.faults).toMatchObject([{ message: expect.stringContaining('at 115200 or 230400 baud') }]);
});
