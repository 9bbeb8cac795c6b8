import { fstatSync, readSync, statSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { monotonicMs } from '../host-clock.js';
import { errorCode } from '../../support/errors.js';
import { type ByteStream, FLUSH_LIMIT_MS, MOST_UNSENT_BYTES } from '../byte-stream.js';
import { FaultError, faultText, orNull } from '../fault.js';
import type { SerialBinding } from '../native.js';
import { serialFault } from './faults.js';

type Port = Awaited<ReturnType<SerialBinding['open']>>;
type UnixPort = Extract<Port, { poller: unknown }>;

const READ_SIZE = 4096;
const WRITE_RETRY_MS = 5;
const STALL_LIMIT_MS = 1000;
const UV_READABLE = 1;

/** An open, locked serial port. */
export class SerialStream implements ByteStream {
  private readonly readBuffer = Buffer.allocUnsafe(READ_SIZE);
  private readonly unsent: Uint8Array[] = [];
  private unsentBytes = 0;
  private progressMs = 0;
  private isPaused = false;
  private writing: Promise<void> = Promise.resolve();
  private baudChange: Promise<void> | null = null;
  private onLost: (reason: string) => void = () => {};

  private constructor(
    private readonly port: Port,
    private readonly path: string,
  ) {}

  static async open(binding: SerialBinding, path: string, baud: number): Promise<SerialStream> {
    try {
      return new SerialStream(await binding.open({ path, baudRate: baud }), path);
    } catch (error) {
      throw new FaultError(serialFault(path, error));
    }
  }

  start(onData: (bytes: Uint8Array) => void, onLost: (reason: string) => void): void {
    this.onLost = onLost;
    if ('poller' in this.port) this.readWhenReady(this.port, onData);
    else void this.readInPool(onData);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.awaitData();
  }

  write(bytes: Uint8Array): boolean {
    if (this.unsentBytes >= MOST_UNSENT_BYTES) return false;
    this.unsent.push(bytes);
    this.unsentBytes += bytes.length;
    if (this.unsent.length === 1) this.writing = this.writeUnsent();
    return true;
  }

  /** Bytes written from now on wait for the new rate, since changing it empties the kernel's buffers. */
  setBaud(baud: number): void {
    const change: Promise<void> = (this.baudChange ?? Promise.resolve())
      .then(() => this.port.update({ baudRate: baud }))
      .catch((error: unknown) => this.onLost(faultText(serialFault(this.path, error))))
      .then(() => {
        if (this.baudChange === change) this.baudChange = null;
      });
    this.baudChange = change;
  }

  check(nowMs: number): void {
    if (this.unsent.length > 0 && nowMs - this.progressMs > STALL_LIMIT_MS)
      this.onLost(`${this.path} takes no more data. Check the device and its power.`);
    else if ('poller' in this.port && !this.isStillPlugged(this.port)) this.unplugged();
  }

  async close(pending: 'flush' | 'discard'): Promise<void> {
    if (pending === 'flush')
      await Promise.race([this.writing, sleep(FLUSH_LIMIT_MS, undefined, { ref: false })]);
    const discard = pending === 'discard' || this.unsent.length > 0;
    this.unsent.length = 0;
    await this.baudChange;
    if (discard) await this.port.flush().catch(() => {});
    await this.port.close().catch(() => {});
  }

  /** Reads on the main thread: the binding's own `read` costs two trips through the thread pool. */
  private readWhenReady(port: UnixPort, onData: (bytes: Uint8Array) => void): void {
    port.poller.on('readable', (error: Error | null) => {
      const count = error ? 0 : this.readNow(port);
      if (count === 0) return this.unplugged();
      if (count !== null) onData(Buffer.from(this.readBuffer.subarray(0, count)));
      this.awaitData();
    });
    this.awaitData();
  }

  /** The poller tells once for each time that it is asked. */
  private awaitData(): void {
    const { port } = this;
    if (!this.isPaused && 'poller' in port && port.fd !== null) port.poller.poll(UV_READABLE);
  }

  /** The number of bytes read: 0 when the device has gone, null when there are none yet. */
  private readNow({ fd }: UnixPort): number | null {
    try {
      return fd === null ? 0 : readSync(fd, this.readBuffer);
    } catch (error) {
      return errorCode(error) === 'EAGAIN' ? null : 0;
    }
  }

  private async readInPool(onData: (bytes: Uint8Array) => void): Promise<void> {
    for (;;) {
      const result = await this.port.read(this.readBuffer, 0, READ_SIZE).catch(() => null);
      if (result === null) return this.unplugged();
      onData(Buffer.from(this.readBuffer.subarray(0, result.bytesRead)));
    }
  }

  /** Runs to its end without yielding while the kernel has room. */
  private async writeUnsent(): Promise<void> {
    const { port, unsent } = this;
    this.progressMs = monotonicMs();
    for (let bytes = unsent[0]; bytes !== undefined; bytes = unsent[0]) {
      if (this.baudChange !== null) {
        await this.baudChange;
        continue;
      }
      let count = bytes.length;
      try {
        if ('poller' in port) count = writeSync(port.fd ?? -1, bytes);
        else await port.write(Buffer.from(bytes));
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') return this.unplugged();
        await sleep(WRITE_RETRY_MS);
        continue;
      }
      this.progressMs = monotonicMs();
      this.unsentBytes -= count;
      if (count < bytes.length) unsent[0] = bytes.subarray(count);
      else unsent.shift();
    }
  }

  /** An unplugged adapter may raise no event, but its name goes or passes to another device. */
  private isStillPlugged({ fd }: UnixPort): boolean {
    return fd !== null && isatty(fd) && orNull(() => statSync(this.path).ino === fstatSync(fd).ino) === true;
  }

  private unplugged(): void {
    this.onLost(`Serial port ${this.path} has gone. Check its cable.`);
  }
}
