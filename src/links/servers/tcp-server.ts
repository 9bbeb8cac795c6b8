import { once } from 'node:events';
import { type AddressInfo, createServer, isIPv6, type Server, type Socket } from 'node:net';
import { UserError } from '../../support/errors.js';
import { listenFault } from '../listen-address.js';
import type { NetworkAddress } from '../spec.js';
import { kernelQueues } from './kernel-queues.js';

export const MOST_CLIENTS = 16;
/** A client that has not taken by one look what was written before the last is slow. */
export const SLOW_CLIENT_MS = 5000;
/** Beyond the kernel's own buffer. */
const MOST_UNSENT_BYTES = 256 * 1024;
/** A client that floods us gets one read in this time. */
const READ_PAUSE_MS = 100;
const KEEP_ALIVE_MS = 10_000;

/** Gives the same lines to each client, and throws away what they send. */
export class TcpServer {
  readonly address: NetworkAddress;
  refusedClients = 0;
  slowClients = 0;
  /** With the bytes that had been written to each at the last look. */
  private readonly clients = new Map<Socket, number>();
  private lookedMs = -Infinity;

  private constructor(private readonly server: Server) {
    const { address: host, port } = server.address() as AddressInfo;
    this.address = { host, port };
    server.on('connection', (socket) => this.admit(socket));
    // A connection that could not be accepted is no reason to drop the others.
    server.on('error', () => this.refusedClients++);
  }

  static async open({ host, port }: NetworkAddress): Promise<TcpServer> {
    // A client that has nothing to say may close its own half.
    const server = createServer({ noDelay: true, allowHalfOpen: true });
    try {
      await once(server.listen({ host, port }), 'listening');
    } catch (error) {
      throw new UserError(listenFault(error, { host, port }, 'this output'));
    }
    return new TcpServer(server);
  }

  get clientCount(): number {
    return this.clients.size;
  }

  /** A socket that listens is never lost. */
  start(): void {}

  write(lines: readonly string[]): boolean {
    if (this.clients.size === 0) return true;
    const text = lines.join('');
    for (const socket of this.clients.keys()) {
      if (socket.writableLength > MOST_UNSENT_BYTES) this.dropSlow(socket);
      else socket.write(text, 'latin1');
    }
    return true;
  }

  check(nowMs: number): void {
    if (this.clients.size === 0 || nowMs - this.lookedMs < SLOW_CLIENT_MS) return;
    this.lookedMs = nowMs;
    void kernelQueues(this.address.port, isIPv6(this.address.host)).then((queues) => {
      for (const [socket, earlierBytes] of this.clients) {
        const unsentBytes = socket.writableLength + (queues.get(socket.remotePort ?? 0) ?? 0);
        if (socket.bytesWritten - unsentBytes < earlierBytes) this.dropSlow(socket);
        else this.clients.set(socket, socket.bytesWritten);
      }
    });
  }

  async close(): Promise<void> {
    for (const socket of this.clients.keys()) socket.destroy();
    await once(this.server.close(), 'close');
  }

  private admit(socket: Socket): void {
    socket.on('error', () => undefined);
    if (this.clients.size >= MOST_CLIENTS) {
      this.refusedClients++;
      return void socket.destroy();
    }
    this.clients.set(socket.setKeepAlive(true, KEEP_ALIVE_MS), 0);
    socket.on('close', () => this.clients.delete(socket));
    socket.on('data', () => {
      socket.pause();
      setTimeout(() => socket.resume(), READ_PAUSE_MS).unref();
    });
  }

  private dropSlow(socket: Socket): void {
    this.slowClients++;
    this.clients.delete(socket);
    // A reset also drops what the kernel holds, which would arrive late and look new.
    socket.resetAndDestroy();
  }
}
