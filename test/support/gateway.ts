import { createInterface } from 'node:readline';
import type { CanFrame } from '../../src/n2k/frame.js';
import { frameOfRawLine, type RawHabits, rawLine, YACHT_DEVICES } from './gateways/raw.js';
import { createTcpServer } from './links.js';

/** An ISO request from the null address. */
export const isRollCall = ({ id }: CanFrame) => (id & 0x3ff00ff) === 0xea00fe;

/** A RAW gateway on loopback. Its clients hear each other, as if each had a gateway of its own on one bus. */
export async function createGateway(habits: RawHabits = YACHT_DEVICES) {
  const frames: CanFrame[] = [];
  const listeners: ((frame: CanFrame) => void)[] = [];
  let firstLiving = 0;
  const living = () => server.sockets.slice(firstLiving).filter((socket) => socket.writable);
  const server = await createTcpServer((socket) =>
    createInterface({ input: socket })
      .on('line', (line) => {
        const frame = server.sockets.indexOf(socket) < firstLiving ? null : frameOfRawLine(line, habits);
        if (frame === null) return;
        if (!isRollCall(frame)) frames.push(frame);
        for (const client of living())
          if (client !== socket || habits.echoes) client.write(rawLine(client === socket ? 'T' : 'R', frame));
        for (const listener of listeners) listener(frame);
      })
      .on('error', () => {}),
  );
  return {
    bus: `ydraw://${server.address}`,
    /** What the bridge has put on the bus, without its link's trials. */
    frames: () => frames,
    /** Tells of every frame that a client puts on the bus. */
    onFrame: (listener: (frame: CanFrame) => void) => void listeners.push(listener),
    send(...heard: CanFrame[]) {
      for (const client of living()) client.write(heard.map((frame) => rawLine('R', frame)).join(''));
    },
    received: server.received,
    connections: () => server.sockets.length,
    /** Leaves every connection open but dead, and new ones too. */
    hang: () => void (firstLiving = Infinity),
    /** Only new connections work again. */
    recover: () => void (firstLiving = server.sockets.length),
  };
}
