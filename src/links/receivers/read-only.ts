import { once } from 'node:events';
import { errorCode, errorText } from '../../support/errors.js';
import type { ReceiverPort } from '../../receiver/port.js';
import { FaultError } from '../fault.js';
import type { LinkOptions, ReceiverLink, ReceiverLinkEvents } from '../link.js';
import type { Connection } from '../reconnector.js';
import { hostAndPort } from '../spec.js';
import { keepOpen } from './keep-open.js';

const READ_ONLY: ReceiverPort = { writable: false, serial: null };

const ignore = (): void => {};

export async function openUdpReceiver(
  { host, port }: { readonly host: string | null; readonly port: number },
  events: ReceiverLinkEvents,
  options: LinkOptions,
): Promise<ReceiverLink> {
  const { createSocket } = await import('node:dgram');
  const name = `udp://${hostAndPort({ host: host ?? '', port })}`;
  const connect = async (): Promise<Connection> => {
    const socket = createSocket(host?.includes(':') ? 'udp6' : 'udp4');
    try {
      await once(socket.bind(port, host ?? undefined), 'listening');
    } catch (error) {
      socket.close();
      throw new FaultError({ problem: `Cannot listen on ${name}.`, cure: bindCure(port, error) });
    }
    return {
      start(onLost: (reason: string) => void): void {
        socket.on('message', (bytes) => events.onData(bytes));
        socket.on('error', (error) => onLost(`Listening on ${name} failed (${errorText(error)}).`));
      },
      close: () => new Promise((resolve) => socket.close(resolve)),
    };
  };
  const link = await keepOpen(name, connect, () => READ_ONLY, events, options);
  return { write: ignore, setBaud: ignore, close: () => link.close() };
}

function bindCure(port: number, error: unknown): string {
  switch (errorCode(error)) {
    case 'EADDRINUSE':
      return 'Another program has the port: stop it, or choose another port.';
    case 'EACCES':
      return 'Choose a port above 1023.';
    default:
      return `The host must be an address of this computer; write udp://:${port} to listen on all of them.`;
  }
}

export function openStdinReceiver(events: ReceiverLinkEvents): ReceiverLink {
  const begin = setImmediate(() => {
    events.onUp(READ_ONLY);
    process.stdin
      .on('data', (bytes: Buffer) => events.onData(bytes))
      .on('end', () => events.onEnd())
      .on('error', (error) => {
        const text = `Cannot read standard input (${errorText(error)}).`;
        events.notify({ level: 'error', topic: 'receiver link', text });
        events.onEnd();
      });
  });
  return {
    write: ignore,
    setBaud: ignore,
    close(): Promise<void> {
      clearImmediate(begin);
      process.stdin.destroy();
      return Promise.resolve();
    },
  };
}
