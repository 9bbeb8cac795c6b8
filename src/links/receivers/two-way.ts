import { monotonicMs } from '../host-clock.js';
import { FACTORY_BAUD } from '../../receiver/baud.js';
import type { ByteStream } from '../byte-stream.js';
import type { LinkOptions, ReceiverLink, ReceiverLinkEvents } from '../link.js';
import { loadSerialBinding } from '../native.js';
import type { Connection } from '../reconnector.js';
import { SerialStream } from '../serial/serial-stream.js';
import { hostAndPort, type NetworkAddress, type SerialAddress } from '../spec.js';
import { TcpStream } from '../tcp-stream.js';
import { keepOpen } from './keep-open.js';

/** An unplugged adapter is noticed sooner, by its name; this frees one that has hung. */
const SERIAL_SILENCE_MS = 10_000;
/** Longer than the gaps of a 1 Hz receiver, and short enough to mend a half-open connection within 3 s. */
const TCP_SILENCE_MS = 2000;
/** Reopening just after a command would lose its answer. */
const REPLY_GRACE_MS = 500;

/** A two-way stream that is reopened when the receiver has gone quiet. */
class ReceiverConnection<S extends ByteStream> implements Connection {
  private heardMs = monotonicMs();
  private askedMs = -Infinity;

  constructor(
    readonly stream: S,
    private readonly silenceLimitMs: number,
    private readonly events: ReceiverLinkEvents,
  ) {}

  start(onLost: (reason: string) => void): void {
    this.stream.start((bytes) => {
      this.heardMs = monotonicMs();
      this.events.onData(bytes);
    }, onLost);
  }

  write(bytes: Uint8Array): void {
    this.askedMs = monotonicMs();
    this.stream.write(bytes);
  }

  check(nowMs: number): void {
    this.stream.check?.(nowMs);
  }

  isSuspect(nowMs: number): boolean {
    const graceMs = nowMs - this.askedMs < REPLY_GRACE_MS ? REPLY_GRACE_MS : 0;
    return nowMs - this.heardMs >= this.silenceLimitMs + graceMs;
  }

  close(pending: 'flush' | 'discard'): Promise<void> {
    return this.stream.close(pending);
  }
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
  return { write: (bytes) => link.current?.write(bytes), setBaud: () => {}, close: () => link.close() };
}
