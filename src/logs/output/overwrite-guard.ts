import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { UsageError } from '../../support/errors.js';
import { STDOUT } from './sinks.js';

const STDIN = 0;

function regularFile(path: string, standardDescriptor: number): BigIntStats | null {
  try {
    const stats =
      path === '-' ? fstatSync(standardDescriptor, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? stats : null;
  } catch {
    // Opening it will report the cause.
    return null;
  }
}

/** Compares the files and not their names, so that links and shell redirections are seen through. */
export function refuseToOverwrite(inputPath: string, outputPath: string): void {
  const input = regularFile(inputPath, STDIN);
  const output = regularFile(outputPath, STDOUT);
  if (input === null || output === null || input.dev !== output.dev || input.ino !== output.ino) return;
  const name = outputPath === '-' ? 'Standard output' : outputPath;
  throw new UsageError(`${name} is the log being read. Write to another file.`);
}
