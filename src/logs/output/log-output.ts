import { filesOfLog } from '../input/byte-source.js';
import { refuseToOverwrite } from './overwrite-guard.js';
import { type ByteSink, FileSink, standardOutputSink } from './sinks.js';

const BLOCK_BYTES = 256 * 1024;
const MOST_UTF8_BYTES_PER_UNIT = 3;

/** Collects many small writes into blocks. Writing never waits; `drain` is where a slow reader holds us back. */
export class LogOutput {
  private readonly block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  /** For writers that place their bytes themselves: `reserve`, fill, then `commit`. */
  readonly view: DataView = new DataView(this.block.buffer);
  private length = 0;

  constructor(private readonly sink: ByteSink) {}

  /** Makes room for one line, and says where in `view` it starts. */
  reserve(mostBytes: number): number {
    if (this.length + mostBytes > BLOCK_BYTES) this.flush();
    return this.length;
  }

  commit(end: number): void {
    this.length = end;
  }

  writeText(text: string): void {
    const mostBytes = text.length * MOST_UTF8_BYTES_PER_UNIT;
    const at = this.reserve(mostBytes);
    if (mostBytes > BLOCK_BYTES) this.sink.write(Buffer.from(text));
    else this.length = at + this.block.write(text, at);
  }

  writeBytes(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    if (bytes.length > BLOCK_BYTES) return this.sink.write(bytes);
    this.block.set(bytes, at);
    this.length = at + bytes.length;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.sink.write(this.block.subarray(0, length));
  }

  /** Call once for each chunk of input: it keeps memory constant, and a live pipeline current. */
  drain(): Promise<void> {
    this.flush();
    return this.sink.drain();
  }
}

export interface OutputPlace {
  /** A file, compressed when it ends in `.gz`. Absent or `-` is standard output. */
  readonly path?: string | undefined;
  /** The log being read, which must not be written to. `-` is standard input. */
  readonly input?: string | undefined;
}

/** Runs work that writes a log. Work that fails before it has written anything leaves an existing file alone. */
export async function withOutput<T>(
  { path = '-', input }: OutputPlace,
  work: (output: LogOutput) => Promise<T>,
): Promise<T> {
  for (const inputPath of input === undefined ? [] : filesOfLog(input)) refuseToOverwrite(inputPath, path);
  const file = path === '-' ? null : new FileSink(path);
  const output = new LogOutput(file ?? standardOutputSink());
  try {
    const result = await work(output);
    file?.ensureCreated();
    return result;
  } finally {
    await output.drain().finally(() => file?.close());
  }
}
