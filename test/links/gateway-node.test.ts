import { createInterface } from 'node:readline';
import { expect, it } from 'vitest';
import { fromHex, toHex } from '../support/bytes.js';
import { expectFullNode, feedCompass } from '../support/compass.js';
import { scratchDirectory, startProgram } from '../support/program.js';
import { createTcpServer } from './support.js';

it('the bridge, fed on standard input, is a full node through a RAW gateway that echoes its frames', async () => {
  const gateway = await createTcpServer((socket) =>
    createInterface({ input: socket })
      .on('line', (line) => socket.write(`10:00:00.000 T ${line}\r\n`))
      .on('error', () => {}),
  );
  const bridge = startProgram([
    'run',
    '--receiver',
    '-',
    '--bus',
    `ydraw://${gateway.address}`,
    '--state-dir',
    scratchDirectory(),
  ]);
  const stopFeeding = feedCompass((text) => bridge.child.stdin.write(text));
  await expectFullNode(
    () =>
      gateway
        .received()
        .split('\r\n')
        .slice(0, -1)
        .map((line) => ({ id: parseInt(line.slice(0, 8), 16), data: fromHex(line.slice(8)) })),
    ({ id, data }) =>
      gateway.sockets
        .at(-1)!
        .write(`10:00:00.000 R ${id.toString(16).toUpperCase()} ${toHex(data).match(/../g)!.join(' ')}\r\n`),
  );
  stopFeeding();
  expect(await bridge.stop()).toBe(0);
});
