import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** The output of a program that must succeed. */
export async function run(program: string, args: readonly string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 })).stdout;
}
