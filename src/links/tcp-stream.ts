import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { errorCode, errorText } from '../support/errors.js';
import { type ByteStream, FLUSH_LIMIT_MS, MOST_UNSENT_BYTES } from './byte-stream.js';
import { type Fault, FaultError } from './fault.js';
import { hostAndPort, type NetworkAddress } from './spec.js';

/** Short, because the kernel's own retries grow ever further apart. */
const CONNECT_LIMIT_MS = 2000;
const KEEP_ALIVE_MS = 1000;
const READ_SIZE = 16_384;

export class TcpStream implements ByteStream {
  private lossReason: string | null = null;
  private onLost: (reason: string) => void = () => {};
  private onData: (bytes: Uint8Array) => void = () => {};
  private readonly socket: Socket;

  private constructor(address: NetworkAddress) {
    const { host, port } = address;
    const name = hostAndPort(address);
    // Only a socket with a buffer of its own stops reading when it is paused.
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    const callback = (count: number): boolean => (this.onData(Buffer.from(buffer.subarray(0, count))), true);
    const socket = connect({
      host,
      port,
      noDelay: true,
      timeout: CONNECT_LIMIT_MS,
      onread: { buffer, callback },
    });
    this.socket = socket.pause();
    const lose = (how: string): void => {
      this.lossReason ??= `The connection to ${name} ${how}. Check the device's power and network.`;
      this.onLost(this.lossReason);
    };
    socket.on('error', (error) => lose(`failed (${errorCode(error) ?? errorText(error)})`));
    socket.on('close', () => lose('was closed'));
  }

  static async open(address: NetworkAddress, signal: AbortSignal): Promise<TcpStream> {
    const stream = new TcpStream(address);
    const { socket } = stream;
    socket.once('timeout', () => socket.destroy(new Error('no answer')));
    try {
      await once(socket, 'connect', { signal });
    } catch (error) {
      socket.destroy();
      throw new FaultError(connectFault(hostAndPort(address), error));
    }
    socket.setTimeout(0).setKeepAlive(true, KEEP_ALIVE_MS);
    return stream;
  }

  start(onData: (bytes: Uint8Array) => void, onLost: (reason: string) => void): void {
    this.onLost = onLost;
    this.onData = onData;
    this.socket.resume();
    if (this.lossReason !== null) onLost(this.lossReason);
  }

  setPaused(isPaused: boolean): void {
    if (isPaused) this.socket.pause();
    else this.socket.resume();
  }

  write(bytes: Uint8Array): boolean {
    if (!this.socket.writable || this.socket.writableLength >= MOST_UNSENT_BYTES) return false;
    this.socket.write(bytes);
    return true;
  }

  async close(pending: 'flush' | 'discard'): Promise<void> {
    const { socket } = this;
    this.onData = (): void => {};
    socket.resume();
    if (pending === 'flush' && socket.writable) {
      // Leaving before the far end has closed could reset the connection and lose our last bytes.
      await once(socket.end(), 'close', { signal: AbortSignal.timeout(FLUSH_LIMIT_MS) }).catch(() => {});
    }
    // A reset also drops what the kernel holds, which would otherwise arrive late.
    if (socket.writable) socket.resetAndDestroy();
    else socket.destroy();
  }
}

function connectFault(name: string, error: unknown): Fault {
  switch (errorCode(error)) {
    case 'ECONNREFUSED':
      return {
        problem: `${name} refuses the connection.`,
        cure: "Check the port number, and that the device's TCP server is on.",
      };
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return { problem: `The host of ${name} is unknown.`, cure: 'Check the name, or give an IP address.' };
    default:
      return {
        problem: `${name} does not answer.`,
        cure: "Check the address, and the device's power and network.",
      };
  }
}
