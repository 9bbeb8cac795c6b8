import { onTestFinished } from 'vitest';
import { monotonicMs, RealTimeDriver } from '../../../src/links/host-clock.js';
import type { CanFrame } from '../../../src/n2k/frame.js';
import { VirtualBus } from '../../../src/sim/bus.js';
import { isRollCall } from '../gateway.js';
import { createPty } from '../pty.js';
import type { FarEnd } from './far-end.js';

/** Puts a stand-in on a serial port, with a bus behind it that carries 250 kbit/s in real time. */
export async function plugIn(farEnd: FarEnd) {
  const pty = await createPty();
  const bus = new VirtualBus({ now: monotonicMs, paced: true, onActivity: () => driver.rearm() });
  const driver = new RealTimeDriver(bus);
  onTestFinished(() => driver.stop());
  const frames: CanFrame[] = [];
  const { send } = bus.attach((frame) => isRollCall(frame) || frames.push(frame));
  pty.onData(farEnd(bus, pty.write, monotonicMs));
  return {
    pty,
    bus,
    send,
    /** What the host has put on the bus, without its link's trials. */
    frames: () => frames,
    setPower: (isOn: boolean) => ((bus.powered = isOn), driver.rearm()),
  };
}
