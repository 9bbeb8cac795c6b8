import { closeSync, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { recordingFiles } from '../recording/files.js';
import type { Chunks } from './peek.js';

/** The bytes of a file, a pipe or a device, as they are stored. */
export interface ByteSource {
  /** Null unless it is stored in files. */
  readonly sizeBytes: number | null;
  readonly chunks: Chunks;
  close(): void;
}

/** A larger chunk outlives the young heap, and dead ones then pile up until a full collection. */
const CHUNK_BYTES = 32 * 1024;
/** Signals and timers get their turn this often. */
const TURN_MS = 20;

function readChunk(descriptor: number): Uint8Array {
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  return chunk.subarray(0, readSync(descriptor, chunk));
}

/** Reads on this thread: handing each chunk to Node's pool and back takes longer than the read. */
function fileSource(paths: readonly string[]): ByteSource {
  const sizeBytes = paths.reduce((sum, path) => sum + statSync(path).size, 0);
  let descriptor: number | null = null;
  async function* chunks(): Chunks {
    let turnMs = performance.now() + TURN_MS;
    for (const path of paths) {
      descriptor = openSync(path, 'r');
      for (let chunk = readChunk(descriptor); chunk.length > 0; chunk = readChunk(descriptor)) {
        yield chunk;
        if (performance.now() >= turnMs) {
          await new Promise(setImmediate);
          turnMs = performance.now() + TURN_MS;
        }
        if (descriptor === null) return;
      }
      close();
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

/** The directory of a recording stands for its files, in order. Any other path stands for itself. */
export function filesOfLog(path: string): string[] {
  try {
    const files = path === '-' ? [] : recordingFiles(path);
    return files.length > 0 ? files : [path];
  } catch {
    // Opening it will report the cause.
    return [path];
  }
}

/** `-` is standard input. */
export function openByteSource(path: string): ByteSource {
  if (path === '-') return streamSource(process.stdin, fstatSync(0));
  const stats = statSync(path);
  if (stats.isFile() || stats.isDirectory()) return fileSource(filesOfLog(path));
  return streamSource(createReadStream(path, { highWaterMark: CHUNK_BYTES }), stats);
}
