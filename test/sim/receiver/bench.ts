import type { SimulationOptions } from '../../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';

/** A simulated receiver on a test bench, with a terminal on its port. */
export function onBench(options: Partial<SimulationOptions> = {}) {
  const chunks: Uint8Array[] = [];
  const receiver = new SimulatedReceiver({ ...options, onData: (bytes) => chunks.push(bytes) });
  const bench = {
    receiver,
    nowMs: 0,
    /** All that is sent from now until just before the time is up. */
    bytes(durationMs: number) {
      bench.nowMs += durationMs;
      receiver.advance(bench.nowMs - 1);
      return Buffer.concat(chunks.splice(0));
    },
    lines: (durationMs = 1000) => bench.bytes(durationMs).toString('latin1').split('\r\n').slice(0, -1),
    /** The fields of each sentence that starts so, the name being field 0. */
    fields: (start: string, durationMs = 1000) =>
      bench
        .lines(durationMs)
        .filter((line) => line.startsWith(start))
        .map((line) => line.split('*')[0]!.split(',')),
    /** Sends commands, and returns the replies of the next second. */
    ask(...commands: string[]) {
      receiver.write(Buffer.from(commands.map((command) => `${command}\r\n`).join('')), bench.nowMs);
      return bench.lines().filter((line) => /^\$(>|CR|PCSI)/.test(line));
    },
  };
  return bench;
}
