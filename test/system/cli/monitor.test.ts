import { expect, it } from 'vitest';
import { fastPacketPayloads } from '../../../src/n2k/fast-packet.js';
import { encode, productInformationPgn } from '../../../pgn/index.js';
import { fromHex, toHex } from '../../support/bytes.js';
import { createGateway } from '../../support/gateway.js';
import { repeatWhileTesting } from '../../support/repeat.js';
import { eventually, runProgram, startProgram } from '../../support/program.js';

const PRODUCT = encode(productInformationPgn, { modelId: 'Test compass' } as never);

/** A gateway to a bus with one compass, at address 35, which names itself only when asked. */
async function startGateway() {
  const gateway = await createGateway();
  // 1.5708 rad, true
  repeatWhileTesting(() => gateway.send({ id: 0x09f11223, data: fromHex('005C3DFF7FFF7FFC') }), 100);
  gateway.onFrame(({ id, data }) => {
    const request = `${(id >> 8).toString(16)} ${toHex(data)}`;
    // Manufacturer 229
    if (request === '18eaff 00EE00') gateway.send({ id: 0x18eeff23, data: fromHex('0100A01C008C78C0') });
    if (request === '18ea23 14F001')
      gateway.send(...fastPacketPayloads(PRODUCT, 0).map((payload) => ({ id: 0x19f01423, data: payload })));
  });
  return gateway;
}

it('claims an address, asks who is there, and prints plain tables into a pipe', async () => {
  const { bus, frames } = await startGateway();
  const { output, stop } = startProgram(['monitor', '--bus', bus, '--interval', '0.2']);
  await eventually(() =>
    expect(output.stdout).toMatch(
      / 35 {2}Garmin {2}Test compass.*\n +127250 +Heading +[\d.]+ Hz +90.0° true/,
    ),
  );
  expect(await stop()).toBe(0);
  expect(frames()[0]!.id >> 8).toBe(0x18eeff);
  expect(output.stdout).not.toContain('\x1b');
});

it('transmits nothing when it only listens', async () => {
  const { bus, received } = await startGateway();
  const { output, stop } = startProgram([
    'monitor',
    '--bus',
    bus,
    '--listen-only',
    '--json',
    '--interval',
    '0.2',
  ]);
  await eventually(() => expect(output.stdout).toMatch(/"count":\d\d/));
  expect(await stop()).toBe(0);
  expect(received()).toBe('');
  expect(JSON.parse(output.stdout.trim().split('\n').at(-1)!).devices).toMatchObject([
    { address: 35, maker: null, pgns: [{ pgn: 127250, fields: { heading: 1.5708 } }] },
  ]);
});

it('prints one table after a given time', async () => {
  const { bus } = await startGateway();
  const { output, exited } = startProgram(['monitor', '--bus', bus, '--duration', '0.3']);
  expect(await exited).toBe(0);
  expect(output.stdout.match(/\d+ devices?\n/g)).toHaveLength(1);
});

it('refuses a bus that nothing can be heard on', () => {
  expect(runProgram(['monitor', '--bus', '-'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a live bus'),
  });
});
