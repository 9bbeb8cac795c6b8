import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

// The files of a recording are numbered, because a host's clock may be wrong.
const NAME = /^gnss2n2k-(\d{8})\.rec$/;

/** Oldest first. */
export function recordingFiles(directory: string): string[] {
  const names = readdirSync(directory).filter((name) => NAME.test(name));
  return names.sort().map((name) => join(directory, name));
}

/** The name of the file that follows these. */
export function nextFileName(paths: readonly string[]): string {
  const [, number = '0'] = NAME.exec(basename(paths.at(-1) ?? '')) ?? [];
  return `gnss2n2k-${String(Number(number) + 1).padStart(8, '0')}.rec`;
}
