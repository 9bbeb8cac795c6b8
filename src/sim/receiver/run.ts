import { once } from 'node:events';
import { monotonicMs, RealTimeDriver } from '../../links/host-clock.js';
import { UsageError } from '../../support/errors.js';
import type { Notice, Notify } from '../../support/notice.js';
import { DEFAULT_OPTIONS, type SimulationOptions } from './options.js';
import { openOutlet, type OutletChoice } from './outlets.js';
import { SimulatedReceiver } from './simulated-receiver.js';

const LOG_STEP_MS = 10_000;
const OVERLOAD: Notice = {
  level: 'warning',
  topic: 'simulator',
  text: 'Messages were dropped, because the baud rate is too low for the outputs.',
};

/** Writes what the receiver would send in this time to standard output, as fast as that takes it. */
export async function writeLog(options: Partial<SimulationOptions>, durationSeconds: number): Promise<void> {
  const chunks: Uint8Array[] = [];
  const receiver = new SimulatedReceiver({ ...options, onData: (bytes): void => void chunks.push(bytes) });
  if (receiver.outputs.size === 0)
    throw new UsageError('The log would be empty: give --outputs that this receiver has.');
  const lastMs = Math.round(durationSeconds * 1000) - 1;
  while (receiver.nextDueMs() <= lastMs) {
    receiver.advance(Math.min(lastMs, receiver.nextDueMs() + LOG_STEP_MS));
    if (!process.stdout.write(Buffer.concat(chunks.splice(0)))) await once(process.stdout, 'drain');
  }
}

/** Acts as the receiver on the host's clock. */
export async function runLive(
  options: Partial<SimulationOptions>,
  choice: OutletChoice,
  stopped: Promise<void>,
  notify: Notify,
): Promise<void> {
  let baud = choice.device?.baud ?? options.baud ?? DEFAULT_OPTIONS.baud;
  // The voyage begins at the moment that `options` names, however long the outlet takes to open.
  const startMs = monotonicMs();
  // No command arrives before the lines below have run.
  const outlet = await openOutlet(choice, baud, notify, (bytes) => {
    receiver.write(bytes, monotonicMs());
    driver.rearm();
  });
  const receiver = new SimulatedReceiver({
    ...options,
    startMs,
    baud,
    limitToBaud: choice.device !== undefined,
    onData: (bytes): void => outlet.write(bytes),
  });
  const driver = new RealTimeDriver({
    nextDueMs: (): number => receiver.nextDueMs(),
    advance(nowMs: number): void {
      receiver.advance(nowMs);
      if (receiver.baud !== baud) outlet.setBaud(receiver.baud);
      baud = receiver.baud;
      if (receiver.droppedMessages > 0) notify(OVERLOAD);
    },
  });
  driver.rearm();
  await stopped;
  driver.stop();
  await outlet.close();
}
