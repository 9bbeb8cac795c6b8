// The responder runs in a thread of its own, which this file also is: it reads all multicast traffic, and throws on
// some changes of the interfaces. Neither may delay or stop the bus.
import { once } from 'node:events';
import { hostname, networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import type { Responder } from '@homebridge/ciao';
import { errorText } from '../../support/errors.js';
import type { NetworkAddress } from '../spec.js';

const WORKER_MARK = 'mdns';
const GOODBYE_LIMIT_MS = 1000;
const LOOK_INTERVAL_MS = 1000;
const RESTART_MS = 30_000;
/** A label has 63 bytes, also for the rest of the name. */
const LONGEST_HOST_NAME = 30;

export interface Service extends NetworkAddress {
  /** `nmea-0183` is announced as `_nmea-0183._tcp`. */
  readonly type: string;
}

interface Announced {
  readonly port: number;
  readonly name: string | null;
}

/** Announces TCP servers by mDNS, and withdraws them when it is closed. */
export class Announcer {
  /** By port, while there is a network on which no other device has objected to them. */
  readonly names = new Map<number, string | null>();
  /** Why nothing is announced. */
  problem: string | null = null;
  private readonly services: Service[] = [];
  private worker: Worker | null = this.startWorker();
  private restart: NodeJS.Timeout | undefined;

  add(service: Service): void {
    this.services.push(service);
    this.worker?.postMessage(service);
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = null;
    clearTimeout(this.restart);
    if (worker === null) return;
    worker.postMessage(null);
    await Promise.race([once(worker, 'exit').catch(() => {}), sleep(GOODBYE_LIMIT_MS, null, { ref: false })]);
    await worker.terminate();
  }

  private startWorker(): Worker {
    // The library prints, and standard output may be the bus.
    const worker = new Worker(new URL(import.meta.url), {
      workerData: WORKER_MARK,
      stdout: true,
      stderr: true,
    });
    for (const stream of [worker.stdout, worker.stderr]) stream.resume();
    worker.on('message', ({ port, name }: Announced) => {
      this.names.set(port, name);
      this.problem = null;
    });
    worker.on('error', (error) => {
      this.names.clear();
      this.problem = errorText(error);
      if (this.worker !== worker) return;
      this.worker = null;
      this.restart = setTimeout(() => (this.worker = this.startWorker()), RESTART_MS);
    });
    for (const service of this.services) worker.postMessage(service);
    return worker;
  }
}

function advertise(responder: Responder, { type, host, port }: Service, parent: MessagePort): void {
  const computer = hostname().replace(/\..*/, '').slice(0, LONGEST_HOST_NAME);
  const service = responder.createService({
    name: `gnss2n2k on ${computer} port ${port}`,
    // Not the computer's own name, which belongs to the system's responder.
    hostname: `gnss2n2k-${computer}-${port}`,
    type,
    port,
    disabledIpv6: !host.includes(':'),
    restrictedAddresses: host === '0.0.0.0' || host === '::' ? undefined : [host],
  });
  const tell = (): void => parent.postMessage({ port, name: service.getFQDN() } satisfies Announced);
  service.on('name-change', tell);
  // A failure is left unhandled: it ends the thread, which the announcer reports and starts anew.
  void service.advertise().then(tell);
}

/** Starts anew whenever the services or the interfaces change. A message of null ends it. */
async function respond(parent: MessagePort): Promise<void> {
  const { getResponder } = await import('@homebridge/ciao');
  const services: Service[] = [];
  const closing = new AbortController();
  parent.on('message', (service: Service | null) => (service ? services.push(service) : closing.abort()));
  let responder: Responder | null = null;
  let known = '';
  while (!closing.signal.aborted) {
    await sleep(LOOK_INTERVAL_MS, null, { signal: closing.signal }).catch(() => {});
    // Left to find them itself, the library runs `ip` again and again, and misses those of containers and VLANs.
    const names = Object.entries(networkInterfaces()).flatMap(([name, addresses]) =>
      addresses?.some(({ internal }) => !internal) ? [name] : [],
    );
    const situation = JSON.stringify([names, services]);
    if (situation === known) continue;
    known = situation;
    await responder?.shutdown();
    responder = names.length > 0 ? getResponder({ interface: names }) : null;
    for (const service of services) {
      parent.postMessage({ port: service.port, name: null } satisfies Announced);
      if (responder !== null) advertise(responder, service, parent);
    }
  }
  await responder?.shutdown();
  // This ends the thread alone.
  process.exit();
}

if (parentPort !== null && workerData === WORKER_MARK) void respond(parentPort);
