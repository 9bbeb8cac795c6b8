import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs, RealTimeDriver } from '../../src/links/host-clock.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import type { Status } from '../../src/web/api.js';
import { BaseStation } from '../base-station.js';
import { compiled, median, percentile, type Result, workPath } from '../harness.js';
import type { Read } from '../latency-probe.js';
import { hostMs, type Running, start } from '../live.js';

/** V8 goes on compiling for minutes, on a thread that takes the core from ours each time it wakes. */
const WARM_UP_MS = 240_000;
const MEASURED_MS = 60_000;
/** 13 frames every 7 ms fill 250 kbit/s. */
const TRAFFIC = '12:00:00.000 R 09F10D09 00 11 22 33 44 55 66 77\r\n'.repeat(13);

/** Serves one connection on loopback. */
async function serveOnce(onConnection: (socket: Socket) => void): Promise<string> {
  const server = createServer({ noDelay: true }, (socket) => {
    server.close();
    onConnection(socket.on('error', () => undefined));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return String((server.address() as AddressInfo).port);
}

/** A caster with a rich stream. */
function serveCorrections(): Promise<string> {
  return serveOnce((socket) => {
    socket.resume().write('ICY 200 OK\r\n');
    const driver = new RealTimeDriver(
      new BaseStation((frames) => socket.write(Buffer.concat(frames)), 2000, monotonicMs()),
    );
    socket.on('close', () => driver.stop());
    driver.rearm();
  });
}

async function idleDelaysMs(): Promise<number[]> {
  const port = await serveOnce((socket) => {
    const timer = setInterval(() => socket.write(new Uint8Array(Float64Array.of(hostMs()).buffer)), 20);
    setTimeout(() => (clearInterval(timer), socket.end()), MEASURED_MS);
  });
  const [json] = await start(process.execPath, [compiled('bench/idle-reader.ts'), port]).shows(/\[.*\]/);
  return JSON.parse(json) as number[];
}

/** Reads one of the probe's servers, and counts the bytes. */
async function attachClient(probe: Running, option: string): Promise<Socket> {
  const [, port] = await probe.shows(new RegExp(`${option} 0: Serving .*? on 127.0.0.1:(\\d+)`));
  return connect(Number(port), '127.0.0.1')
    .on('error', () => undefined)
    .resume();
}

export async function measureLatency(): Promise<Result[]> {
  const writtenMs = new Map<number, number>();
  let totalBytes = 0;
  const receiverPort = await serveOnce((socket) => {
    const onData = (bytes: Uint8Array): void => {
      writtenMs.set((totalBytes += bytes.length), hostMs());
      socket.write(bytes);
    };
    const receiver = new SimulatedReceiver({
      onData,
      startMs: monotonicMs(),
      hasRtk: true,
      maxRateHz: 50,
      baud: 460_800,
    });
    const driver = new RealTimeDriver(receiver);
    socket.on('data', (bytes) => (receiver.write(bytes, monotonicMs()), driver.rearm()));
    socket.on('close', () => driver.stop());
    driver.rearm();
  });
  const gatewayPort = await serveOnce((socket) => {
    const timer = setInterval(() => socket.write(TRAFFIC), 7);
    socket.resume().on('close', () => clearInterval(timer));
  });

  cpSync('dist/page', workPath('page'), { recursive: true });
  const probe = start(process.execPath, [
    compiled('bench/latency-probe.ts'),
    receiverPort,
    gatewayPort,
    workPath('reads.json'),
    await serveCorrections(),
  ]);
  const [, base] = await probe.shows(/(http:\S+)\/#/);
  get(`${base}/api/events`, (response) => response.on('error', () => undefined).resume());
  const clients = [await attachClient(probe, 'nmea0183'), await attachClient(probe, 'ydraw')];
  await sleep(WARM_UP_MS);
  const warmBytes = totalBytes;
  await sleep(MEASURED_MS);
  if (clients.some(({ bytesRead, readable }) => bytesRead === 0 || !readable))
    throw new Error('A client of the sentences or the frames was not served to the end.');
  const { corrections } = (await (await fetch(`${base}/api/status`)).json()) as Status;
  await probe.stop();
  if (corrections?.isInUse !== true) throw new Error('The corrections were not in use.');

  const reads = (JSON.parse(readFileSync(workPath('reads.json'), 'utf8')) as Read[]).filter((read) =>
    writtenMs.has(read.totalBytes),
  );
  const settled = reads.filter((read) => read.totalBytes > warmBytes);
  const fromRead = (read: Read): number => read.lastFrameMs - read.readMs;
  const fromWrite = (read: Read): number => read.lastFrameMs - (writtenMs.get(read.totalBytes) ?? NaN);
  return [
    judged(`read to last frame, ${settled.length} epochs`, settled.map(fromRead)),
    judged("  from the sender's write", settled.map(fromWrite)),
    {
      measure: '  from the write, while warming up',
      figure: describeDelays(reads.slice(0, -settled.length).map(fromWrite)),
    },
    { measure: '  from the write to an idle Node', figure: describeDelays(await idleDelaysMs()) },
  ];
}

function describeDelays(delaysMs: readonly number[]): string {
  return `p50 ${median(delaysMs).toFixed(2)} ms, p99 ${percentile(delaysMs, 0.99).toFixed(2)} ms`;
}

function judged(measure: string, delaysMs: readonly number[]): Result {
  const isMet = percentile(delaysMs, 0.99) < 1;
  return { measure, figure: describeDelays(delaysMs), target: 'p99 under 1 ms', isMet };
}
