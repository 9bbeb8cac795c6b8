import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { loadavg } from 'node:os';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatYdRawLine } from '../../src/formats/ydraw.js';
import { framingOf } from '../../src/n2k/framing.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';
import type { Result } from '../harness.js';
import { cpuSeconds, start } from '../live.js';
import { using, withReceiver } from './running.js';

const WARM_UP_MS = 30_000;
const MEASURED_MS = 30_000;
/** With the bridge's own frames, this fills 250 kbit/s. */
const FULL_FRAMES_PER_MS = 1.8;
const TARGET_PERCENT = 3;
/** PGN and length: rudder, engine speed, wind, depth, and the fast packets of an engine and of AIS. */
const MESSAGES = [
  [127245, 8],
  [127488, 8],
  [130306, 8],
  [128267, 8],
  [127489, 26],
  [129038, 28],
] as const;

interface Traffic {
  readonly measure: string;
  readonly framesPerMs: number;
  readonly packetMs: number;
}

const TRAFFIC: readonly Traffic[] = [
  { measure: 'run through a gateway: quiet bus', framesPerMs: 0, packetMs: 7 },
  { measure: '  full bus, a packet every 7 ms', framesPerMs: FULL_FRAMES_PER_MS, packetMs: 7 },
  { measure: '  full bus, a packet every ms', framesPerMs: FULL_FRAMES_PER_MS, packetMs: 1 },
];

/** Twenty devices, for the eight rounds after which their fast-packet counters repeat. */
function busLines(): string[] {
  const splitter = new MessageSplitter(framingOf);
  return Array.from({ length: 8 * 20 }, (_, turn) =>
    MESSAGES.flatMap(([pgn, length]) =>
      splitter.split({ pgn, priority: 2, src: turn % 20, dst: 255, data: new Uint8Array(length).fill(turn) }),
    ),
  )
    .flat()
    .map((frame) => formatYdRawLine(frame, 'received'));
}

function playGateway(socket: Socket, { framesPerMs, packetMs }: Traffic): void {
  const lines = busLines();
  const startMs = performance.now();
  let sent = 0;
  let echoes = '';
  createInterface({ input: socket })
    .on('line', (line) => (echoes += `${line.replace(' R ', ' T ')}\r\n`))
    .on('error', () => undefined);
  const timer = setInterval(() => {
    let packet = echoes;
    echoes = '';
    while (sent < (performance.now() - startMs) * framesPerMs) packet += lines[sent++ % lines.length];
    if (packet !== '') socket.write(packet);
  }, packetMs);
  socket.on('error', () => undefined).on('close', () => clearInterval(timer));
}

async function percentOfCore(run: readonly string[], traffic: Traffic): Promise<number> {
  const server = createServer({ noDelay: true }, (socket) => playGateway(socket, traffic));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const bus = `ydraw://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return using(start(process.execPath, [...run, '--bus', bus]), async (bridge) => {
    await bridge.shows(/heading: Sending/);
    await sleep(WARM_UP_MS);
    const before = cpuSeconds(bridge);
    await sleep(MEASURED_MS);
    return (100_000 * (cpuSeconds(bridge) - before)) / MEASURED_MS;
  }).finally(() => server.close());
}

export async function measureGatewayLoad(): Promise<Result[]> {
  const results: Result[] = [];
  for (const traffic of TRAFFIC) {
    const percent = await withReceiver((run) => percentOfCore(run, traffic));
    const figure = `${percent.toFixed(1)} % of a core, at a load average of ${loadavg()[0]?.toFixed(1)}`;
    const verdict = { target: `${TARGET_PERCENT} %`, isMet: percent <= TARGET_PERCENT };
    results.push({ measure: traffic.measure, figure, ...(traffic.framesPerMs > 0 && verdict) });
  }
  return results;
}
