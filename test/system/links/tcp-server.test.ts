import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { TcpServer } from '../../../src/links/servers/tcp-server.js';
import { eventually } from '../../support/program.js';

async function serving() {
  const server = await TcpServer.open({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  async function client({ reads = true } = {}) {
    const socket = connect(server.address).on('error', () => {});
    const heard = { bytes: 0 };
    if (reads) socket.on('data', (chunk) => (heard.bytes += chunk.length));
    onTestFinished(() => void socket.destroy());
    const before = server.clientCount + server.refusedClients;
    await eventually(() => expect(server.clientCount + server.refusedClients).toBe(before + 1));
    return { socket, heard };
  }
  return { server, client };
}

const BLOCK = 'x'.repeat(64 * 1024);

it('turns the 17th client away, and has room again when one has gone', async () => {
  const { server, client } = await serving();
  const first = await client();
  for (let count = 1; count < 17; count++) await client();
  expect(server).toMatchObject({ clientCount: 16, refusedClients: 1 });
  first.socket.destroy();
  await eventually(() => (server.write(['x']), expect(server.clientCount).toBe(15)));
});

it('goes on serving a client that has closed its own half', async () => {
  const { server, client } = await serving();
  const { socket, heard } = await client();
  await once(socket.end('anything'), 'finish');
  await eventually(() => (server.write(['x']), expect(heard.bytes).toBeGreaterThan(10)));
});

it('drops a client that stops reading, and the others miss nothing', async () => {
  const { server, client } = await serving();
  await client({ reads: false });
  const { heard } = await client();
  let bytes = 0;
  while (server.slowClients === 0 && bytes < 64e6) {
    server.write([BLOCK]);
    bytes += BLOCK.length;
    while (heard.bytes < bytes) await new Promise(setImmediate);
  }
  expect(server).toMatchObject({ clientCount: 1, slowClients: 1 });
});

it.runIf(process.platform === 'linux')('drops one whose old data only the kernel holds', async () => {
  const { server, client } = await serving();
  await client({ reads: false });
  const { heard } = await client();
  // More than the client's buffer, and too little to fill ours.
  for (let count = 1; count <= 6; count++) {
    server.write([BLOCK]);
    await eventually(() => expect(heard.bytes).toBe(count * BLOCK.length));
  }
  expect(server.slowClients).toBe(0);
  let nowMs = 0;
  await eventually(() => (server.check((nowMs += 5000)), expect(server.slowClients).toBeGreaterThan(0)));
  expect(server).toMatchObject({ clientCount: 1, slowClients: 1 });
});
