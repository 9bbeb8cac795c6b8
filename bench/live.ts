import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  /** Resolves with the match once standard output or error has shown it. */
  shows(pattern: RegExp): Promise<RegExpExecArray>;
  stop(): Promise<void>;
}

/** Only the start of a process's output is kept. */
const KEPT_CHARACTERS = 100_000;

export function start(command: string, args: readonly string[]): Running {
  const child = spawn(command, args);
  const closed = once(child, 'close');
  let output = '';
  let check = (): void => undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk: Buffer) => {
      if (output.length < KEPT_CHARACTERS) output += chunk.toString();
      check();
    });
  }
  return {
    child,
    shows: (pattern) =>
      new Promise((resolve, reject) => {
        check = (): void => {
          const match = pattern.exec(output);
          if (match !== null) resolve(match);
        };
        check();
        void closed.then(() => reject(new Error(`${command} ended without showing ${pattern}:\n${output}`)));
      }),
    async stop(): Promise<void> {
      child.kill();
      await closed;
    },
  };
}

const TICKS_PER_SECOND = 100;

/** User and system time of all its threads. */
export function cpuSeconds({ child }: Running): number {
  const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

export function residentMib({ child }: Running): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** The host's monotonic clock, which all processes share. */
export function hostMs(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
