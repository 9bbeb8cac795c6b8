import { constants, createWriteStream, openSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { monotonicMs } from './host-clock.js';
import { errorText } from '../support/errors.js';
import { formatCandumpLine } from '../formats/candump.js';
import type { CanFrame } from '../n2k/frame.js';
import { type Fault, FaultError, faultText } from './fault.js';
import type { BusConnection, BusRoute } from './reconnector.js';

const MOST_UNWRITTEN_BYTES = 256 * 1024;
/** How long closing waits for a slow card or reader. */
const FLUSH_LIMIT_MS = 5000;

/** Writes frames as `candump -l` lines, and hears nothing. */
class LogConnection implements BusConnection {
  private lines = '';

  constructor(
    private readonly stream: Writable,
    private readonly name: string,
    private readonly release: () => void,
  ) {}

  start(onLost: (reason: string) => void): void {
    this.stream.on('error', (error) => onLost(faultText(writeFault(this.name, error))));
  }

  send(frame: CanFrame): boolean {
    if (this.lines.length + this.stream.writableLength >= MOST_UNWRITTEN_BYTES) return false;
    // One write serves all the frames of an epoch.
    if (this.lines === '') queueMicrotask(() => this.writeLines());
    this.lines += formatCandumpLine(frame, performance.timeOrigin + monotonicMs());
    return true;
  }

  async close(pending: 'flush' | 'discard'): Promise<void> {
    if (pending === 'flush') {
      await new Promise<void>((resolve) => {
        const limit = setTimeout(resolve, FLUSH_LIMIT_MS);
        this.writeLines(() => resolve(clearTimeout(limit)));
      });
    }
    this.release();
  }

  private writeLines(onWritten?: () => void): void {
    if (this.lines !== '' || onWritten) this.stream.write(this.lines, onWritten);
    this.lines = '';
  }
}

export function writeFault(name: string, error: unknown): Fault {
  return {
    problem: `Cannot write to ${name} (${errorText(error)}).`,
    cure: 'Check the path, its permissions and the free space.',
  };
}

export function fileRoute(path: string): BusRoute {
  const { O_WRONLY, O_CREAT, O_TRUNC, O_APPEND, O_NONBLOCK } = constants;
  let keepOrEmpty = O_TRUNC;
  return {
    topic: 'bus link',
    name: path,
    connect(): BusConnection {
      try {
        // Opening a named pipe that has no reader must not hang.
        const fd = openSync(path, O_WRONLY | O_CREAT | O_NONBLOCK | keepOrEmpty);
        keepOrEmpty = O_APPEND;
        const stream = createWriteStream(path, { fd });
        return new LogConnection(stream, path, () => stream.destroy());
      } catch (error) {
        throw new FaultError(writeFault(path, error));
      }
    },
  };
}

export function stdoutRoute(): BusRoute {
  const name = 'standard output';
  return {
    topic: 'bus link',
    name,
    connect(): BusConnection {
      const { stdout } = process;
      const canStall = stdout instanceof Socket && !stdout.isTTY && process.platform !== 'win32';
      if (!canStall) return new LogConnection(stdout, name, () => {});
      // A reader that has stalled would keep the process alive, since process.stdout cannot be destroyed.
      const pipe = new Socket({ fd: stdout.fd, readable: false });
      pipe.on('error', (error) => stdout.emit('error', error));
      return new LogConnection(pipe, name, () => pipe.destroy());
    },
  };
}
