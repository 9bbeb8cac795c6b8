import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Chunks } from './peek.js';

/** The bytes of a file, a pipe or a device, as they are stored. */
export interface ByteSource {
  /** Null unless it is a file. */
  readonly sizeBytes: number | null;
  readonly chunks: Chunks;
  close(): void;
}

/** A larger chunk outlives the young heap, and dead ones then pile up until a full collection. */
const CHUNK_BYTES = 32 * 1024;
/** Signals and timers get their turn this often. */
const TURN_MS = 20;

/** Reads on this thread: handing each chunk to Node's pool and back takes longer than the read. */
function fileSource(path: string, sizeBytes: number): ByteSource {
  let descriptor: number | null = openSync(path, 'r');
  async function* chunks(): Chunks {
    let turnMs = performance.now() + TURN_MS;
    while (descriptor !== null) {
      const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
      if (performance.now() < turnMs) continue;
      await new Promise(setImmediate);
      turnMs = performance.now() + TURN_MS;
    }
  }
  function close(): void {
    if (descriptor !== null) closeSync(descriptor);
    descriptor = null;
  }
  return { sizeBytes, chunks: chunks(), close };
}

function streamSource(stream: Readable, stats: Stats): ByteSource {
  return {
    sizeBytes: stats.isFile() ? stats.size : null,
    chunks: stream,
    close: () => void stream.destroy(),
  };
}

/** `-` is standard input. */
export function openByteSource(path: string): ByteSource {
  if (path === '-') return streamSource(process.stdin, fstatSync(0));
  const stats = statSync(path);
  if (stats.isFile()) return fileSource(path, stats.size);
  return streamSource(createReadStream(path, { highWaterMark: CHUNK_BYTES }), stats);
}
