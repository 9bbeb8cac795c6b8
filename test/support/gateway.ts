import { createInterface } from 'node:readline';
import type { CanFrame } from '../../src/n2k/frame.js';
import { createTcpServer } from './links.js';
import { fromHex, toHex } from './bytes.js';

const lineOf = ({ id, data }: CanFrame) =>
  `10:00:00.000 R ${id.toString(16).toUpperCase().padStart(8, '0')} ${toHex(data).match(/../g)!.join(' ')}\r\n`;

/** A RAW gateway on loopback, which echoes each frame that it takes, as a real one does. */
export async function createGateway() {
  const frames: CanFrame[] = [];
  let firstLiving = 0;
  const server = await createTcpServer((socket) =>
    createInterface({ input: socket })
      .on('line', (line) => {
        if (server.sockets.indexOf(socket) < firstLiving) return;
        frames.push({ id: parseInt(line.slice(0, 8), 16), data: fromHex(line.slice(8)) });
        socket.write(`10:00:00.000 T ${line}\r\n`);
      })
      .on('error', () => {}),
  );
  return {
    bus: `ydraw://${server.address}`,
    /** What the bridge has put on the bus. */
    frames: () => frames,
    send(...heard: CanFrame[]) {
      if (server.sockets.length > firstLiving) server.sockets.at(-1)!.write(heard.map(lineOf).join(''));
    },
    connections: () => server.sockets.length,
    /** Leaves every connection open but dead, and new ones too. */
    hang: () => void (firstLiving = Infinity),
    /** Only new connections work again. */
    recover: () => void (firstLiving = server.sockets.length),
  };
}
