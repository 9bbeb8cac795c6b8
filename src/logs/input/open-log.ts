import { errorCode, errorText, UserError } from '../../support/errors.js';
import { type ByteSource, openByteSource } from './byte-source.js';
import { decompressed } from './compression.js';
import { reencoded } from './encoding.js';
import { peek, type Chunks } from './peek.js';
import { withProgress } from './progress.js';

/** What was passed over before a log's reader saw it: lines for the summary, and the faults for `--strict`. */
export interface LeftOut {
  readonly lines: readonly string[];
  readonly faults: number;
}

/** A log of any format, with gzip, UTF-16 and a byte-order mark undone. */
export interface OpenLog {
  /** The path, or "standard input". */
  readonly name: string;
  /** The first 64 KiB, for telling the format. Less from a short log or a slow pipe. */
  readonly head: Uint8Array;
  /** After reading: why the log ended early, such as a cut gzip file. */
  readonly problem: string | null;
  /** The whole log, head included, once. Progress shows only where standard error is a terminal. */
  chunks(options?: { progress?: boolean }): Chunks;
  /** Needed only when the chunks are not read. */
  close(): void;
  /** After reading. */
  readonly leftOut?: () => LeftOut;
  /** The chunks are lines taken out of the file. They keep their numbers, but not their byte offsets. */
  readonly isExtract?: boolean;
}

const HEAD_BYTES = 64 * 1024;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a directory with no recording; name a log file in it',
  EACCES: 'permission denied; check its owner and mode with ls -l',
};

function cannotRead(name: string, error: unknown): UserError {
  return new UserError(`Cannot read ${name}: ${CAUSES[errorCode(error) ?? ''] ?? errorText(error)}.`);
}

function openSource(path: string, name: string): ByteSource {
  try {
    return openByteSource(path);
  } catch (error) {
    throw cannotRead(name, error);
  }
}

/** Whether a whole line of data has come, rather than only comments and banners. */
function holdsData(head: Buffer): boolean {
  const lines = head
    .toString('latin1')
    .split(/[\r\n]/)
    .slice(0, -1);
  return lines.some((line) => !line.startsWith('#') && /\$[A-Z>]|[0-9A-F]{8}|(,\w+){6}/i.test(line));
}

/** Opens a file, the directory of a recording, or standard input for `-`. */
export async function openLog(path: string): Promise<OpenLog> {
  const name = path === '-' ? 'standard input' : path;
  const source = openSource(path, name);
  const close = (): void => source.close();
  let bytesRead = 0;
  let problem: string | null = null;

  async function* raw(): Chunks {
    try {
      for await (const chunk of source.chunks) {
        bytesRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      if (bytesRead === 0) throw cannotRead(name, error);
      problem = `reading failed after ${bytesRead} bytes (${errorText(error)})`;
    }
  }

  async function* closing(chunks: Chunks): Chunks {
    try {
      yield* chunks;
    } finally {
      close();
    }
  }

  try {
    const plain = await reencoded(await decompressed(raw(), name, (text) => (problem ??= text)));
    const { head, chunks } = await peek(plain, HEAD_BYTES, source.sizeBytes === null ? holdsData : undefined);
    return {
      name,
      head,
      get problem(): string | null {
        return problem;
      },
      chunks: ({ progress = false } = {}) =>
        closing(
          progress && process.stderr.isTTY ? withProgress(chunks, () => bytesRead, source.sizeBytes) : chunks,
        ),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
