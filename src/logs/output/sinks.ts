import { closeSync, fstatSync, openSync, writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { errorCode, errorText, UserError } from '../../support/errors.js';

export interface ByteSink {
  /** The bytes are valid only during the call. */
  write(bytes: Uint8Array): void;
  /** Resolves when all that was written has been taken. */
  drain(): Promise<void>;
}

export const STDOUT = 1;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its directory does not exist',
  ENOTDIR: 'a part of its path is not a directory',
  EISDIR: 'it is a directory; name a file',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EPIPE: 'its reader has gone',
};

function writeFailure(name: string, error: unknown): UserError {
  return new UserError(`Cannot write ${name}: ${CAUSES[errorCode(error) ?? ''] ?? errorText(error)}.`);
}

function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at);
}

/** A file that is created, or emptied, only when there is something to put in it. */
export class FileSink implements ByteSink {
  private descriptor: number | null = null;

  constructor(private readonly path: string) {}

  write(bytes: Uint8Array): void {
    // A gzip file may be a series of members, so each block is compressed alone.
    const stored = this.path.endsWith('.gz') ? gzipSync(bytes) : bytes;
    try {
      writeAll((this.descriptor ??= openSync(this.path, 'w')), stored);
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }

  drain(): Promise<void> {
    return Promise.resolve();
  }

  ensureCreated(): void {
    if (this.descriptor === null) this.write(new Uint8Array());
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
  }
}

/** A stream whose owner listens for its errors, as the program does for standard output. */
export class StreamSink implements ByteSink {
  private lastWrite = Promise.resolve();

  constructor(private readonly stream: Writable) {}

  write(bytes: Uint8Array): void {
    const copy = Buffer.from(bytes);
    this.lastWrite = new Promise((resolve) => this.stream.write(copy, () => resolve()));
  }

  drain(): Promise<void> {
    return this.lastWrite;
  }
}

/** Where standard output is a file, it takes each block at once, and no copy has to be kept. */
export function standardOutputSink(): ByteSink {
  if (!fstatSync(STDOUT).isFile()) return new StreamSink(process.stdout);
  return {
    write(bytes): void {
      try {
        writeAll(STDOUT, bytes);
      } catch (error) {
        throw writeFailure('to standard output', error);
      }
    },
    drain: () => Promise.resolve(),
  };
}
