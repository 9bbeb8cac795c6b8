import { createInterface } from 'node:readline';
import { expect, it } from 'vitest';
import { fastPacketPayloads } from '../../../src/n2k/fast-packet.js';
import { encode, productInformationPgn } from '../../../pgn/index.js';
import { createTcpServer } from '../../support/links.js';
import { toHex } from '../../support/bytes.js';
import { eventually, runProgram, startProgram } from '../../support/program.js';

const PRODUCT = encode(productInformationPgn, { modelId: 'Test compass' } as never);

/** A gateway to a bus with one compass, at address 35, which names itself only when asked. */
async function startGateway() {
  const received: string[] = [];
  const server = await createTcpServer((socket) => {
    const send = (frame: string) => socket.write(`12:00:00.000 R ${frame}\r\n`);
    // 1.5708 rad, true
    const timer = setInterval(send, 100, '09F11223 00 5C 3D FF 7F FF 7F FC');
    socket.on('close', () => clearInterval(timer));
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        received.push(line);
        // Manufacturer 229
        if (/^18EAFF.. 00 EE 00/.test(line)) send('18EEFF23 01 00 A0 1C 00 8C 78 C0');
        if (!/^18EA23.. 14 F0 01/.test(line)) return;
        for (const data of fastPacketPayloads(PRODUCT, 0))
          send(`19F01423${toHex(data).replace(/../g, ' $&')}`);
      });
  });
  return { bus: `ydraw://${server.address}`, received };
}

it('claims an address, asks who is there, and prints plain tables into a pipe', async () => {
  const { bus, received } = await startGateway();
  const { output, stop } = startProgram(['monitor', '--bus', bus, '--interval', '0.2']);
  await eventually(() =>
    expect(output.stdout).toMatch(
      / 35 {2}Garmin {2}Test compass.*\n +127250 +Heading +[\d.]+ Hz +90.0° true/,
    ),
  );
  expect(await stop()).toBe(0);
  expect(received[0]).toMatch(/^18EEFF/);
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
  expect(received).toEqual([]);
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
