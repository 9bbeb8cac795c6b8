import { onTestFinished } from 'vitest';
import { monotonicMs, RealTimeDriver } from '../../src/links/host-clock.js';
import type { SimulationOptions } from '../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';

interface FarEnd {
  write(bytes: Uint8Array): void;
  onData(listener: (bytes: Buffer) => void): void;
  /** The rate that the near end has set. Without it, the two ends always agree. */
  baud?(): number;
}

/** A factory-fresh simulated receiver at the far end of a serial port, on the host's clock. */
export function attachReceiver(port: FarEnd, options: Partial<SimulationOptions> = {}) {
  const receiver = new SimulatedReceiver({
    outputs: {},
    startMs: monotonicMs(),
    ...options,
    onData: port.write,
  });
  const readBaud = () => (receiver.hostBaud = port.baud?.() ?? null);
  const driver = new RealTimeDriver({
    nextDueMs: () => receiver.nextDueMs(),
    advance: (nowMs) => (readBaud(), receiver.advance(nowMs)),
  });
  onTestFinished(() => driver.stop());
  const write = (bytes: Uint8Array) => (receiver.write(bytes, monotonicMs()), driver.rearm());
  port.onData((bytes) => (readBaud(), write(bytes)));
  driver.rearm();
  return {
    receiver,
    /** Takes it off the line for good. */
    stop: () => ((receiver.mute = true), driver.stop()),
    reboot: () => (receiver.reboot(monotonicMs()), driver.rearm()),
    /** Gives it a command behind the bridge's back, as from another of its ports. */
    command: (text: string) => ((receiver.hostBaud = null), write(Buffer.from(`${text}\r\n`))),
  };
}
