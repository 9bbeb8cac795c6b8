import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import type { BusLink, LinkOptions } from '../../src/links/link.js';
import { openBus, openReceiver } from '../../src/links/open.js';
import { parseBusSpec, parseReceiverSpec } from '../../src/links/spec.js';
import type { CanFrame } from '../../src/n2k/frame.js';
import type { Notice } from '../../src/support/notice.js';
import type { ReceiverPort } from '../../src/receiver/port.js';
import { toHex } from './bytes.js';
import { eventually } from './program.js';

function createJournal() {
  const states: string[] = [];
  const log: string[] = [];
  return {
    states,
    log,
    reaches: (...expected: string[]) => eventually(() => expect(states).toEqual(expected)),
    events: {
      onUp: () => void states.push('up'),
      onDown: () => void states.push('down'),
      notify: ({ level, text }: Notice) => void log.push(`${level}: ${text}`),
    },
  };
}

/** Opens a receiver link for one test, and keeps all that it reports. */
export async function watchReceiver(text: string, options?: LinkOptions) {
  const { events, ...journal } = createJournal();
  const ports: ReceiverPort[] = [];
  let received = '';
  const link = await openReceiver(
    parseReceiverSpec(text) as Parameters<typeof openReceiver>[0],
    {
      ...events,
      onUp: (port) => (ports.push(port), events.onUp()),
      onData: (bytes) => (received += Buffer.from(bytes).toString('latin1')),
      onEnd: () => journal.states.push('end'),
    },
    options,
  );
  onTestFinished(() => link.close());
  return { ...journal, link, ports, received: () => received };
}

/** Opens a bus link for one test; frames are kept as `ID#DATA`. */
export async function watchBus(text: string, options?: LinkOptions) {
  const { events, ...journal } = createJournal();
  const frames: string[] = [];
  const link = await openBus(
    parseBusSpec(text) as Parameters<typeof openBus>[0],
    {
      ...events,
      onFrame: ({ id, data }) =>
        frames.push(`${id.toString(16).toUpperCase().padStart(8, '0')}#${toHex(data)}`),
      onControllerState: (state) => journal.states.push(state),
    },
    options,
  );
  onTestFinished(() => link.close());
  return { ...journal, link, frames };
}

/** Sends frames in order, trying each until the link takes it. */
export async function sendAll(link: BusLink, frames: CanFrame[]) {
  for (const frame of frames)
    while (!link.send(frame)) await new Promise((resolve) => setTimeout(resolve, 1));
}

/** A server on loopback that can be stopped and started again on the same port. */
export async function createTcpServer(onConnection: (socket: Socket) => void = () => {}) {
  const sockets: Socket[] = [];
  let received = '';
  let port = 0;
  const server = createServer((socket) => {
    sockets.push(socket);
    socket.on('data', (bytes) => (received += bytes)).on('error', () => {});
    onConnection(socket);
  });
  const start = async () => {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    port = (server.address() as AddressInfo).port;
  };
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(stop);
  await start();
  return { address: `127.0.0.1:${port}`, sockets, start, stop, received: () => received };
}
