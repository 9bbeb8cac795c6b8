import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';

/** Ends a guest whose test runner died without powering it off. */
const LIFETIME_S = 900;
const POWER_OFF_LIMIT_MS = 10_000;
/** A console of this kernel never reads again once its 4 KiB buffer has filled. */
const CONSOLE_ROOM = 3000;

type Output = (stream: 'stdout' | 'stderr', bytes: Buffer) => void;

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Boots user-mode Linux on the host's files, with no network device, and talks to the agent inside it. */
export async function bootMachine() {
  const directory = mkdtempSync(join(tmpdir(), 'gnss2n2k-uml-'));
  const kernel = spawn(
    'timeout',
    [
      ...['--kill-after=10', String(LIFETIME_S), 'linux.uml', 'mem=1G', 'quiet', `uml_dir=${directory}`],
      ...['root=/dev/root', 'rootfstype=hostfs', 'rootflags=/', 'rw', `init=${beside('init.sh')}`],
      ...['con=null', 'ssl=null', 'con0=null,fd:1', 'con1=fd:3,fd:4'],
      ...[`NODE=${process.execPath}`, `AGENT=${beside('agent.js')}`],
    ],
    // The kernel ends its whole process group when it powers off, so it gets one of its own.
    { detached: true, stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'] },
  );
  const [toGuest, fromGuest] = kernel.stdio.slice(3) as [Duplex, Duplex];
  let consoleText = '';
  for (const stream of [kernel.stdout, kernel.stderr]) stream?.on('data', (text) => (consoleText += text));
  toGuest.on('error', () => {});
  const ended = once(kernel, 'exit').finally(() => rmSync(directory, { recursive: true, force: true }));
  const died = ended.then(() => Promise.reject(new Error(`The guest has stopped:\n${consoleText}`)));

  let unsent = Buffer.alloc(0);
  let room = CONSOLE_ROOM;
  const send = () => {
    const part = unsent.subarray(0, room);
    unsent = unsent.subarray(room);
    room -= part.length;
    if (part.length > 0) toGuest.write(part);
  };
  const request = (message: object) => {
    unsent = Buffer.concat([unsent, Buffer.from(`${JSON.stringify(message)}\n`)]);
    send();
  };

  const jobs = new Map<number, { onOutput?: Output; finish: (status: number | null) => void }>();
  createInterface({ input: fromGuest }).on('line', (line) => {
    const { id, stream, base64, status, bytesRead } = JSON.parse(line);
    if (bytesRead) {
      room += bytesRead;
      send();
    } else if (stream) jobs.get(id)?.onOutput?.(stream, Buffer.from(base64, 'base64'));
    else jobs.get(id)?.finish(status);
  });
  const newJob = (onOutput?: Output) => {
    const id = jobs.size;
    const finished = new Promise<number | null>((finish) => jobs.set(id, { onOutput, finish }));
    return { id, finished: Promise.race([finished, died]) };
  };

  await newJob().finished;
  return {
    request,
    newJob,
    async powerOff() {
      request({ action: 'powerOff' });
      // The kernel leaves our process group; timeout passes SIGTERM on, and the kernel then ends its helpers.
      const pullThePlug = setTimeout(() => kernel.kill('SIGTERM'), POWER_OFF_LIMIT_MS);
      await ended;
      clearTimeout(pullThePlug);
    },
  };
}
