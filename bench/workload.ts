import { closeSync, openSync, writeSync } from 'node:fs';
import { VirtualClock } from '../src/support/virtual-clock.js';
import { SimulatedReceiver } from '../src/sim/receiver/simulated-receiver.js';
import { workPath } from './harness.js';

const made = new Set<string>();

/** A log of 10 Hz GGA, VTG and HDT with ZDA each second, from the simulated boat. */
export function receiverLog(hours: number): string {
  const path = workPath(`voyage-${hours}h.nmea`);
  if (made.has(path)) return path;
  const file = openSync(path, 'w');
  const clock = new VirtualClock();
  const chunks: Uint8Array[] = [];
  const outputs = { GPGGA: 10, GPVTG: 10, GPHDT: 10, GPZDA: 1 };
  clock.add(new SimulatedReceiver({ outputs, onData: (bytes) => chunks.push(bytes) }));
  for (let minute = 1; minute <= hours * 60; minute++) {
    clock.runUntil(minute * 60_000 - 1);
    writeSync(file, Buffer.concat(chunks.splice(0)));
  }
  closeSync(file);
  made.add(path);
  return path;
}
