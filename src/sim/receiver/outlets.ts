import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { errorCode, errorText, UserError } from '../../support/errors.js';
import type { ReceiverLink } from '../../links/link.js';
import { openReceiver } from '../../links/open.js';
import { hostAndPort, type NetworkAddress, type SerialAddress } from '../../links/spec.js';
import type { Notify } from '../../support/notice.js';

/** Where a simulated receiver's bytes go. It is a link to a receiver, seen from the other end. */
type Outlet = ReceiverLink;
type OnCommands = (bytes: Uint8Array) => void;

/** With neither, standard output and input serve. */
export interface OutletChoice {
  readonly tcp?: NetworkAddress;
  readonly device?: SerialAddress;
}

const MOST_CLIENTS = 16;
const LONGEST_BACKLOG_BYTES = 64 * 1024;
/** Lets the reply to `$JBAUD` leave at the old rate. */
const BAUD_CHANGE_DELAY_MS = 100;

export async function openOutlet(
  { tcp, device }: OutletChoice,
  baud: number,
  notify: Notify,
  onCommands: OnCommands,
): Promise<Outlet> {
  if (tcp) return tcpOutlet(tcp, onCommands, notify);
  if (device) return serialOutlet(device.path, baud, onCommands, notify);
  return standardOutlet(onCommands);
}

/** A receiver does not wait for a slow reader. */
function writeOrDrop(stream: Writable, bytes: Uint8Array): void {
  if (stream.writable && stream.writableLength < LONGEST_BACKLOG_BYTES) stream.write(bytes);
}

function standardOutlet(onCommands: OnCommands): Outlet {
  // Commands are optional, so input that cannot be read stops nothing.
  process.stdin.on('data', onCommands).on('error', () => {});
  return {
    write: (bytes) => writeOrDrop(process.stdout, bytes),
    setBaud: (): void => {},
    close(): Promise<void> {
      process.stdin.destroy();
      return Promise.resolve();
    },
  };
}

/** All clients share the one port of the receiver, so each sees the others' replies. */
async function tcpOutlet(address: NetworkAddress, onCommands: OnCommands, notify: Notify): Promise<Outlet> {
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client.on('data', onCommands);
    client.on('error', () => client.destroy());
    client.on('close', () => clients.delete(client));
  });
  server.maxConnections = MOST_CLIENTS;
  try {
    await once(server.listen(address.port, address.host), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'another program has the port' : errorText(error);
    throw new UserError(`Cannot listen on ${hostAndPort(address)}: ${cause}. Give --tcp another address.`);
  }
  const { address: host, port } = server.address() as AddressInfo;
  notify({ level: 'info', topic: 'simulator', text: `Listening on tcp://${hostAndPort({ host, port })}` });
  return {
    write: (bytes) => clients.forEach((client) => writeOrDrop(client, bytes)),
    setBaud: (): void => {},
    async close(): Promise<void> {
      for (const client of clients) client.destroy();
      await once(server.close(), 'close');
    },
  };
}

async function serialOutlet(
  path: string,
  baud: number,
  onCommands: OnCommands,
  notify: Notify,
): Promise<Outlet> {
  const ignore = (): void => {};
  const events = { onData: onCommands, onUp: ignore, onDown: ignore, onEnd: ignore, notify };
  const link = await openReceiver({ kind: 'serial', path, baud }, events, { failFast: true });
  return {
    write: (bytes) => link.write(bytes),
    setBaud: (newBaud) => void setTimeout(() => link.setBaud(newBaud), BAUD_CHANGE_DELAY_MS).unref(),
    close: () => link.close(),
  };
}
