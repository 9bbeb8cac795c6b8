// Runs in the guest: opens the bus named by its first argument, for the PGNs that follow or else for all, and
// prints a line for each thing that the link reports.
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { stopSignal } from '../../../src/cli/stop-signal.js';
import { openBus } from '../../../src/links/open.js';
import { parseBusSpec } from '../../../src/links/spec.js';
import { formatCandumpLine } from '../../../src/formats/candump.js';

const link = await openBus(parseBusSpec(process.argv[2]!) as Parameters<typeof openBus>[0], {
  wantedPgns: process.argv.length > 3 ? process.argv.slice(3).map(Number) : 'all',
  onUp: () => console.log('state up'),
  onDown: () => console.log('state down'),
  onControllerState: (state) => console.log(`state ${state}`),
  onFrame: (frame) => console.log(`frame ${formatCandumpLine(frame, 0).trim().split(' ')[2]}`),
  notify: ({ level, text }) => console.log(`log ${level}: ${text}`),
});

const commands: Record<string, (count: number) => void> = {
  /** Tries each of `count` numbered frames once. */
  send(count) {
    const numbers = Array.from({ length: count }, (_, n) => n);
    console.log(`taken ${numbers.filter((n) => link.send({ id: 0x09f80123, data: Uint8Array.of(n) }))}`);
  },
  files() {
    globalThis.gc?.();
    console.log(`files ${readdirSync('/proc/self/fd').length}`);
  },
};
const input = createInterface({ input: process.stdin }).on('line', (line) => {
  const [name, count] = line.split(' ');
  commands[name!]!(Number(count));
});

await stopSignal();
input.close();
await link.close();
