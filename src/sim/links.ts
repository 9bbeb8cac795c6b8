import { monotonicMs, RealTimeDriver } from '../links/host-clock.js';
import type { BusLink, BusLinkEvents, ReceiverLink, ReceiverLinkEvents } from '../links/link.js';
import { SIMULATED_SERIAL_PREFIX } from '../receiver/session/identity.js';
import { VirtualBus } from './bus.js';
import { SimulatedPlotter } from './plotter.js';
import { DEFAULT_OPTIONS } from './receiver/options.js';
import { SimulatedReceiver } from './receiver/simulated-receiver.js';

const BAUD = 115_200;

/** A factory-fresh satellite compass in this process, on the host's clock. */
export function openSimulatedReceiver(events: ReceiverLinkEvents): ReceiverLink {
  const receiver = new SimulatedReceiver({
    onData: (bytes) => events.onData(bytes),
    startMs: monotonicMs(),
    serialNumber: SIMULATED_SERIAL_PREFIX + DEFAULT_OPTIONS.serialNumber,
    outputs: {},
    baud: BAUD,
    hasRtk: true,
    mountingErrorDeg: -1.5,
  });
  const driver = new RealTimeDriver(receiver);
  const starting = setImmediate(() => {
    events.onUp({ writable: true, serial: { baud: BAUD, baudWasGiven: true } });
    driver.rearm();
  });
  return {
    write(bytes): void {
      receiver.write(bytes, monotonicMs());
      driver.rearm();
    },
    setBaud: (baud) => void (receiver.hostBaud = baud),
    close(): Promise<void> {
      clearImmediate(starting);
      driver.stop();
      return Promise.resolve();
    },
  };
}

/** A bus in this process with a plotter on it, on the host's clock. */
export class SimulatedNetwork {
  private readonly bus = new VirtualBus({ now: monotonicMs, onActivity: (): void => this.driver.rearm() });
  private readonly driver: RealTimeDriver = new RealTimeDriver({
    nextDueMs: (): number => Math.min(this.bus.nextDueMs(), this.plotter?.nextDueMs() ?? Infinity),
    advance: (nowMs): void => {
      this.bus.advance(nowMs);
      this.plotter.advance(nowMs);
    },
  });
  readonly plotter: SimulatedPlotter = new SimulatedPlotter(this.bus, monotonicMs());

  open(events: BusLinkEvents): BusLink {
    const port = this.bus.attach((frame) => events.onFrame(frame));
    const starting = setImmediate(() => events.onUp());
    return {
      send: port.send,
      close: (): Promise<void> => {
        clearImmediate(starting);
        this.driver.stop();
        return Promise.resolve();
      },
    };
  }
}
