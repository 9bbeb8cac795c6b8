import { afterAll, beforeAll, beforeEach, expect, onTestFinished, vi } from 'vitest';
import type { CanFrame } from '../../../src/n2k/frame.js';
import { fromHex } from '../bytes.js';
import { program } from '../needs.js';
import { eventually, PROGRAM } from '../program.js';
import { CABLE_READY, createFarEnd, ptyAddress, socat } from '../pty.js';
import { bootMachine } from './machine.js';

/** What `useKernel` needs, for `describeWith`. */
export const realKernel = [
  program('linux.uml', 'user-mode-linux'),
  program('candump', 'can-utils'),
  program('ip', 'iproute2'),
  program('insmod', 'kmod'),
  program('busybox', 'busybox-static'),
  socat,
];

/** For the boot and for each test: on a busy host the guest is several times slower still. */
const TIME_LIMIT_MS = 300_000;

/**
 * A real Linux kernel for the enclosing suite, with a new `vcan0` for each test. It sees the host's files.
 * It is slow, so judge order and content there, not timing.
 */
export function useKernel() {
  let machine: Awaited<ReturnType<typeof bootMachine>> | undefined;
  let ptyCount = 0;
  vi.setConfig({ testTimeout: TIME_LIMIT_MS });
  beforeAll(async () => void (machine = await bootMachine()), TIME_LIMIT_MS);
  afterAll(() => machine?.powerOff());
  beforeEach(async () => {
    await sh('ip link delete vcan0 2>/dev/null; ip link add vcan0 up type vcan');
  });

  /** Starts a process, and kills it when the test ends. */
  function start(argv: string[], options: { env?: object; onStdout?: (bytes: Buffer) => void } = {}) {
    const { newJob, request } = machine!;
    const output = { stdout: '', stderr: '' };
    const { id, finished: exited } = newJob((stream, bytes) => {
      output[stream] += bytes;
      if (stream === 'stdout') options.onStdout?.(bytes);
    });
    request({ action: 'start', id, argv, env: options.env });
    const stop = (signal = 'SIGTERM') => (request({ action: 'kill', id, signal }), exited);
    const write = (data: string | Uint8Array) =>
      request({ action: 'write', id, base64: Buffer.from(data).toString('base64') });
    onTestFinished(async () => void (await stop('SIGKILL')));
    return { output, exited, stop, write };
  }

  /** Runs a shell command that must succeed, and gives its output. */
  async function sh(command: string) {
    const { output, exited } = start(['sh', '-c', command]);
    if ((await exited) !== 0) throw new Error(`${command}: ${output.stderr}`);
    return output.stdout;
  }

  /** Starts the built program. */
  const startProgram = (args: string[]) => start([process.execPath, PROGRAM, ...args]);

  /** Runs the built program to its end. */
  async function runProgram(args: string[]) {
    const { output, exited } = startProgram(args);
    return { status: await exited, ...output };
  }

  /** Makes `vcan0` a 250 kbit/s bus with the kernel's default queue of 10 frames. */
  const shapeBus = () => sh('tc qdisc add dev vcan0 root tbf rate 240kbit burst 32 limit 160');

  /** Everything that `candump` sees on an interface from now on, also after it is deleted and made again. */
  async function watchBus(name = 'vcan0') {
    const countListeners = async () => (await sh('cat /proc/net/can/rcvlist_all')).split(' 00000000 ').length;
    const before = await countListeners();
    const { output } = start(['candump', '-L', 'any']);
    await eventually(async () => expect(await countListeners()).toBeGreaterThan(before));
    const lines = () =>
      output.stdout
        .split('\n')
        .slice(0, -1)
        .filter((line) => line.includes(` ${name} `));
    return {
      /** As `candump -L` printed them. */
      lines,
      frames: () =>
        lines().map((line) => {
          const [, seconds, id, data] = /^\(([\d.]+)\) +\S+ (\w+)#R?(\w*)/.exec(line)!;
          return { id: parseInt(id!, 16), data: fromHex(data!), timeMs: Number(seconds) * 1000 };
        }),
    };
  }

  /** Puts frames on an interface, in order, as another node would. */
  async function sendFrames(frames: readonly CanFrame[], name = 'vcan0') {
    const { id, finished } = machine!.newJob();
    const plain = frames.map((frame) => ({ id: frame.id, data: [...frame.data] }));
    machine!.request({ action: 'sendFrames', id, name, frames: plain });
    if ((await finished) !== 0) throw new Error(`${name} did not take the frames`);
  }

  async function createCable(addresses: string[], onStdout?: (bytes: Buffer) => void) {
    let cable: ReturnType<typeof start>;
    const plug = async () => {
      cable = start(['socat', '-d', '-d', ...addresses], { onStdout });
      await eventually(() => expect(cable.output.stderr).toContain(CABLE_READY));
    };
    await plug();
    return { plug, unplug: () => cable.stop(), write: (data: string | Uint8Array) => cable.write(data) };
  }

  /** A serial port at `path` whose far end is the test. Opening the port drops what was written before. */
  async function createPty() {
    const path = `/dev/test-tty${ptyCount++}`;
    const far = createFarEnd();
    return { path, ...far.ear, ...(await createCable([ptyAddress(path), 'stdio'], far.hear)) };
  }

  /** Two serial ports joined to each other, for two programs. */
  async function createPtyPair() {
    const [near, far] = [`/dev/test-tty${ptyCount++}`, `/dev/test-tty${ptyCount++}`];
    const { plug, unplug } = await createCable([ptyAddress(near), ptyAddress(far)]);
    return { near, far, plug, unplug };
  }

  /** Makes `slcan0`, an interface with a real driver, whose adapter is at the far end of a serial port. */
  async function attachSlcan(path: string, settings = 'bitrate 250000') {
    start(['slcand', '-F', path, 'slcan0']);
    await eventually(() => sh(`ip link set slcan0 up type can ${settings}`));
  }

  return {
    attachSlcan,
    start,
    sh,
    startProgram,
    runProgram,
    shapeBus,
    watchBus,
    sendFrames,
    createPty,
    createPtyPair,
  };
}

export type Guest = ReturnType<typeof useKernel>;
