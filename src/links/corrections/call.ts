import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectSecurely, type SecureContext } from 'node:tls';
import { errorCode } from '../../support/errors.js';
import { MOST_UNSENT_BYTES } from '../byte-stream.js';
import type { NetworkAddress } from '../spec.js';
import { SourceError } from './source.js';

const KEEP_ALIVE_MS = 10_000;

/**
 * One connection to a server on the internet, which ends when nothing comes for too long.
 * A mobile network needs far more patience than `TcpStream` has with a device on board.
 */
export class Call {
  private readonly silence: NodeJS.Timeout;

  private constructor(
    private readonly socket: Socket,
    silenceMs: number,
    signal: AbortSignal,
  ) {
    const abort = (): void => void socket.destroy(new SourceError({ cause: 'closed' }));
    this.silence = setTimeout(() => socket.destroy(new SourceError({ cause: 'silent' })), silenceMs);
    signal.addEventListener('abort', abort);
    // Whoever waits on the socket gets the error.
    socket.on('error', () => undefined);
    socket.once('close', () => {
      clearTimeout(this.silence);
      signal.removeEventListener('abort', abort);
    });
  }

  /** With a `secureContext`, by TLS. */
  static async open(
    { host, port }: NetworkAddress,
    secureContext: SecureContext | null,
    silenceMs: number,
    signal: AbortSignal,
  ): Promise<Call> {
    if (signal.aborted) throw new SourceError({ cause: 'closed' });
    const socket = secureContext
      ? connectSecurely({ host, port, secureContext, servername: isIP(host) ? undefined : host })
      : connect({ host, port });
    const call = new Call(socket, silenceMs, signal);
    let cause: 'unreachable' | 'tls' = 'unreachable';
    socket.once('connect', () => (cause = 'tls'));
    try {
      await once(socket, secureContext ? 'secureConnect' : 'connect');
    } catch (error) {
      call.close();
      throw new SourceError({ cause, code: errorCode(error) ?? 'ETIMEDOUT' });
    }
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS);
    return call;
  }

  async *chunks(): AsyncGenerator<Buffer, void> {
    try {
      for await (const chunk of this.socket) {
        this.excuseSilence();
        yield chunk as Buffer;
      }
    } catch (error) {
      // A reset is one more way of closing.
      if (error instanceof SourceError) throw error;
    }
  }

  excuseSilence(): void {
    this.silence.refresh();
  }

  write(text: string): void {
    if (this.socket.writable && this.socket.writableLength < MOST_UNSENT_BYTES) this.socket.write(text);
  }

  close(): void {
    this.socket.destroy();
  }
}
