import { errorText } from '../../support/errors.js';
import { loadSerialBinding } from '../native.js';
import { type Connection, Reconnector } from '../reconnector.js';
import { SerialStream } from '../serial/serial-stream.js';
import type { NetworkAddress } from '../spec.js';
import type { Destination } from './destination.js';
import { TcpServer } from './tcp-server.js';
import { type Packing, UdpSender } from './udp-sender.js';

interface OutletConnection extends Connection {
  /** Never blocks. False when the lines were not taken. */
  write(lines: readonly string[]): boolean;
}

export interface OutletStatus {
  readonly isOpen: boolean;
  /** Why it is not open, and the cure. */
  readonly problem: string | null;
  /** Lines that it has taken, and lines that it had no room for. */
  readonly lines: number;
  readonly droppedLines: number;
  /** Null unless it is a TCP server that listens. */
  readonly server: Pick<TcpServer, 'address' | 'clientCount' | 'refusedClients' | 'slowClients'> | null;
}

interface OutletOptions {
  readonly packing: Packing;
  /** With the address on which a server listens. */
  readonly onOpen: (address: NetworkAddress | null) => void;
}

type Connect = () => Promise<OutletConnection>;

function serialConnector(path: string, baud: number): Connect {
  const binding = loadSerialBinding();
  return async () => {
    const stream = await SerialStream.open(binding, path, baud);
    return {
      start: (onLost) => stream.start(() => undefined, onLost),
      write: (lines) => stream.write(Buffer.from(lines.join(''), 'latin1')),
      check: (nowMs) => stream.check(nowMs),
      close: (pending) => stream.close(pending),
    };
  };
}

function connector(destination: Destination, packing: Packing): Connect {
  if (destination.kind === 'serial') return serialConnector(destination.path, destination.baud);
  return () =>
    destination.kind === 'tcp' ? TcpServer.open(destination) : UdpSender.open(destination, packing);
}

/** A one-way output of lines, which reopens itself until it is closed. Nothing that comes back is passed on. */
export class Outlet {
  private link: Reconnector<OutletConnection> | null = null;
  private problem: string | null = null;
  private lines = 0;
  private droppedLines = 0;

  /** Rejects only when a native module is missing. */
  static async open(destination: Destination, { packing, onOpen }: OutletOptions): Promise<Outlet> {
    const outlet = new Outlet();
    const connect = connector(destination, packing);
    const route = {
      topic: 'output',
      name: destination.kind,
      connect: (): Promise<OutletConnection> =>
        connect().catch((error: unknown) => {
          outlet.problem = errorText(error);
          throw error;
        }),
    } as const;
    const events = {
      onUp(): void {
        outlet.problem = null;
        onOpen(outlet.status().server?.address ?? null);
      },
      onDown: (reason: string): void => void (outlet.problem = reason),
      // Its status is judged with all else, and reaches the log that way.
      notify: (): void => undefined,
    };
    outlet.link = await Reconnector.open(route, events, {});
    return outlet;
  }

  /** Never blocks. Lines are dropped while it is closed or behind, since they would arrive old. */
  write(lines: readonly string[]): void {
    const isTaken = this.link?.current?.write(lines);
    if (isTaken === true) this.lines += lines.length;
    else if (isTaken === false) this.droppedLines += lines.length;
  }

  status(): OutletStatus {
    const { problem, lines, droppedLines } = this;
    const current = this.link?.current ?? null;
    const server = current instanceof TcpServer ? current : null;
    return { isOpen: current !== null, problem, lines, droppedLines, server };
  }

  async close(): Promise<void> {
    await this.link?.close();
  }
}
