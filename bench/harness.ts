import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildSync } from 'esbuild';
import { FOR_NODE } from '../scripts/bundle.js';

export const PROGRAM = 'dist/gnss2n2k.js';
/** Inside the tree, so that the compiled scripts find the packages. */
const WORK_DIRECTORY = 'bench/work';

/** One line of the report. `isMet` is absent where there is no target. */
export interface Result {
  readonly measure: string;
  readonly figure: string;
  readonly target?: string;
  readonly isMet?: boolean;
}

/** From the command line, to run a part of a long measure. */
export interface Narrowing {
  /** A regular expression for the dialogues, or for the soak's receivers, as in `vega/error`. */
  readonly only?: string;
  /** A regular expression for the faults of a dialogue, such as `lose|stall:1300`. */
  readonly faults?: string;
  /** So many cases of each dialogue. */
  readonly sample?: number;
  readonly seed?: number;
  readonly threads?: number;
  /** Of the soak, with each receiver. */
  readonly hours?: number;
}

export interface Timing {
  readonly seconds: number;
  readonly peakMib: number;
  readonly outputLines: number;
}

export function workPath(name: string): string {
  mkdirSync(WORK_DIRECTORY, { recursive: true });
  return join(WORK_DIRECTORY, name);
}

/** Compiles a script beforehand, so that no TypeScript loader is measured with it. */
export function compiled(source: string): string {
  const outfile = workPath(basename(source).replace(/\.ts$/, '.js'));
  buildSync({ ...FOR_NODE, entryPoints: [source], outfile });
  return outfile;
}

export function percentile(values: readonly number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(fraction * sorted.length))] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

function countLines(path: string): number {
  const bytes = readFileSync(path);
  let lines = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++;
  return lines;
}

function timeOnce(command: readonly string[], inputPath: string): Timing {
  const outputPath = workPath('output');
  const files = [openSync(inputPath, 'r'), openSync(outputPath, 'w')];
  const startMs = performance.now();
  const { status, stderr, error } = spawnSync('time', ['-f', '%M', ...command], {
    stdio: [...files, 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - startMs) / 1000;
  files.forEach((file) => closeSync(file));
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stderr}`);
  return {
    seconds,
    peakMib: Number(stderr.trim().split('\n').at(-1)) / 1024,
    outputLines: countLines(outputPath),
  };
}

/** Runs whole processes by turns, each with the input on stdin and stdout to a file, and takes each one's median. */
export function race<Name extends string>(
  commands: Record<Name, readonly string[]>,
  inputPath: string,
  rounds: number,
): Record<Name, Timing> {
  const entries = Object.entries<readonly string[]>(commands);
  const timings = Array.from({ length: rounds }, () =>
    entries.map(([, command]) => timeOnce(command, inputPath)),
  );
  const medians = entries.map(([name], index) => {
    const runs = timings.map((round) => round[index] as Timing).sort((a, b) => a.seconds - b.seconds);
    return [name, runs[Math.floor(rounds / 2)]];
  });
  return Object.fromEntries(medians) as Record<Name, Timing>;
}

export function describeTiming({ seconds, peakMib, outputLines }: Timing): string {
  return `${seconds.toFixed(2)} s, ${peakMib.toFixed(0)} MiB, ${outputLines} lines`;
}

export function timesFaster(measure: string, ours: Timing, theirs: Timing, least: number): Result {
  const ratio = theirs.seconds / ours.seconds;
  return { measure, figure: `${ratio.toFixed(1)} times`, target: `${least} times`, isMet: ratio >= least };
}
