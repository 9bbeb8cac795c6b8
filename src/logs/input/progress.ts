import type { SingleBar } from 'cli-progress';
import type { Chunks } from './peek.js';

/** Quick work shows nothing, and never loads the library. */
const QUIET_MS = 500;

/** Not among the lines of data on a terminal. */
export function mayShowProgress(outputPath: string = '-'): boolean {
  return outputPath !== '-' || !process.stdout.isTTY;
}

/** Passes the chunks on, and shows on standard error how many of `totalBytes` have been read. */
export async function* withProgress(
  source: Chunks,
  bytesRead: () => number,
  totalBytes: number | null,
): Chunks {
  const startMs = performance.now();
  const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);
  let bar: SingleBar | undefined;
  try {
    for await (const chunk of source) {
      if (bar === undefined && performance.now() - startMs > QUIET_MS) {
        const { default: library } = await import('cli-progress');
        const format =
          totalBytes === null
            ? '{read} MB read'
            : `{bar} {percentage}%  {read} of ${megabytes(totalBytes)} MB`;
        // Line wrapping stays on, or an interrupt would leave the terminal without it.
        bar = new library.SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true });
        bar.start(totalBytes ?? Infinity, bytesRead(), { read: megabytes(bytesRead()) });
      }
      bar?.update(bytesRead(), { read: megabytes(bytesRead()) });
      yield chunk;
    }
  } finally {
    bar?.stop();
  }
}
