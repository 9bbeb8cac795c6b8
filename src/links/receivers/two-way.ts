import { once } from 'node:events';
import { errorCode, errorText } from '../errors.js';
import type { ReceiverPort } from '../receiver/port.js';
import { type ByteStream, SilenceWatchdog } from './byte-stream.js';
import { FaultError } from './fault.js';
import type { LinkOptions, ReceiverLink, ReceiverLinkEvents } from './link.js';
import { loadSerialBinding } from './native.js';
import { type Connection, Reconnector } from './reconnector.js';
import { SerialStream } from './serial/serial-stream.js';
import { hostAndPort, type NetworkAddress, type SerialAddress } from './spec.js';
import { TcpStream } from './tcp-stream.js';

const FACTORY_BAUD = 19200;
/** An unplugged adapter is noticed sooner, by its name; this frees one that has hung. */
const SERIAL_SILENCE_MS = 10_000;
/** Longer than the gaps of a 1 Hz receiver, and short enough to mend a half-open connection within 3 s. */
const TCP_SILENCE_MS = 2000;
const READ_ONLY: ReceiverPort = { writable: false, serial: null };

const ignore = (): void => {};

/** A two-way stream that is reopened when the receiver has gone quiet. */
class ReceiverConnection<S extends ByteStream> implements Connection {
  private readonly watchdog: SilenceWatchdog;

  constructor(
    readonly stream: S,
    silenceLimitMs: number,
    private readonly events: ReceiverLinkEvents,
  ) {
    this.watchdog = new SilenceWatchdog(silenceLimitMs);
  }

  start(onLost: (reason: string) => void): void {
    this.stream.start((bytes) => {
      this.watchdog.heard();
      this.events.onData(bytes);
    }, onLost);
  }

  write(bytes: Uint8Array): void {
    this.watchdog.asked();
    this.stream.write(bytes);
  }

  check(nowMs: number): void {
    this.stream.check?.(nowMs);
  }

  isSuspect(nowMs: number): boolean {
    return this.watchdog.hasExpired(nowMs);
  }

  close(pending: 'flush' | 'discard'): Promise<void> {
    return this.stream.close(pending);
  }
}

function keepOpen<C extends Connection>(
  name: string,
  connect: (signal: AbortSignal) => Promise<C>,
  describePort: () => ReceiverPort,
  events: ReceiverLinkEvents,
  options: LinkOptions,
): Promise<Reconnector<C>> {
  return Reconnector.open(
    { topic: 'receiver link', name, connect },
    {
      onUp: () => events.onUp(describePort()),
      onDown: (reason) => events.onDown(reason),
      notify: events.notify,
    },
    options,
  );
}

/** A command that runs once may wait long for one reply, which reopening would lose. */
const silenceLimit = (limitMs: number, { failFast }: LinkOptions): number => (failFast ? Infinity : limitMs);

export async function openSerialReceiver(
  address: SerialAddress,
  events: ReceiverLinkEvents,
  options: LinkOptions,
): Promise<ReceiverLink> {
  const binding = loadSerialBinding();
  let baud = address.baud ?? FACTORY_BAUD;
  const link = await keepOpen(
    address.path,
    async () => {
      const openedBaud = baud;
      const stream = await SerialStream.open(binding, address.path, openedBaud);
      if (baud !== openedBaud) stream.setBaud(baud);
      return new ReceiverConnection(stream, silenceLimit(SERIAL_SILENCE_MS, options), events);
    },
    () => ({ writable: true, serial: { baud, baudWasGiven: address.baud !== null } }),
    events,
    options,
  );
  return {
    write: (bytes) => link.current?.write(bytes),
    setBaud(newBaud: number): void {
      baud = newBaud;
      link.current?.stream.setBaud(baud);
    },
    close: () => link.close(),
  };
}

export async function openTcpReceiver(
  address: NetworkAddress,
  events: ReceiverLinkEvents,
  options: LinkOptions,
): Promise<ReceiverLink> {
  const link = await keepOpen(
    `tcp://${hostAndPort(address)}`,
    async (signal) =>
      new ReceiverConnection(
        await TcpStream.open(address, signal),
        silenceLimit(TCP_SILENCE_MS, options),
        events,
      ),
    () => ({ writable: true, serial: null }),
    events,
    options,
  );
  return { write: (bytes) => link.current?.write(bytes), setBaud: ignore, close: () => link.close() };
}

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
