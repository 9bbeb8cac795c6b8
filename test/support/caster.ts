import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

export const tableLine = (name: string, wantsPosition = false) =>
  `STR;${name};Kiel;RTCM 3.2;;2;GPS;NET;DEU;54.30;10.35;${Number(wantsPosition)};0;gen;none;B;N;0;\r\n`;

export const sourceTable = (...lines: string[]) =>
  `SOURCETABLE 200 OK\r\n\r\n${lines.join('')}ENDSOURCETABLE\r\n`;

/** Listens on loopback until the test ends, and gives the port. */
export async function listen(server: Server) {
  server.on('connection', (socket) => onEnd.push(socket.on('error', () => {})));
  const onEnd: Socket[] = [];
  onTestFinished(() => {
    server.close();
    for (const socket of onEnd) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

/** A caster that answers as it is told. `heard` has all that each connection sent. */
export async function scriptedCaster(
  answer: (path: string, socket: Socket, request: string) => unknown,
  create: (onConnection: (socket: Socket) => void) => Server = createServer,
) {
  const heard: string[] = [];
  const server = create((socket) => {
    const index = heard.push('') - 1;
    socket.on('error', () => {});
    socket.on('data', (chunk) => (heard[index] += chunk.toString()));
    socket.once('data', (chunk) => answer(chunk.toString().split(' ')[1]!, socket, chunk.toString()));
  });
  return { heard, port: await listen(server) };
}
