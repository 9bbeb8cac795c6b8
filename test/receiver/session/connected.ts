import type { ReceiverPort } from '../../../src/receiver/port.js';
import type { SimulationOptions } from '../../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';
import { type HarnessOptions, sessionHarness, USUAL_NEEDS } from './harness.js';

/** A session with a simulated receiver on its line. */
export function connected(
  simulation: Partial<SimulationOptions>,
  port: ReceiverPort,
  options: HarnessOptions = {},
) {
  const line = { cut: false, hidesBanner: false, hostBaud: port.serial?.baud ?? null };
  const harness = sessionHarness(
    { needs: USUAL_NEEDS, ...options },
    {
      write: (bytes) => line.cut || receiver.write(bytes, harness.clock.nowMs),
      setBaud: (baud) => (receiver.hostBaud = line.hostBaud = baud),
    },
  );
  const powerUp = (changes: Partial<SimulationOptions>) => {
    const started: SimulatedReceiver = new SimulatedReceiver({
      ...simulation,
      ...changes,
      limitToBaud: true,
      startMs: harness.clock.nowMs,
      onData(bytes) {
        const isHidden = line.hidesBanner && Buffer.from(bytes).includes('STARTED');
        if (started === receiver && !line.cut && !isHidden) harness.feed(bytes);
      },
    });
    started.hostBaud = line.hostBaud;
    harness.clock.add(started);
    return started;
  };
  let receiver = powerUp({});
  harness.session.linkUp(port, 0);
  return {
    ...harness,
    line,
    receiver: () => receiver,
    /** Puts a receiver with nothing but its saved settings in place, with no gap and no banner. */
    swap: (changes: Partial<SimulationOptions> = {}) => (receiver = powerUp(changes)),
    /** How many of a message arrive within the coming time. */
    countFor(type: string, durationMs: number) {
      harness.heard.length = 0;
      harness.clock.runFor(durationMs);
      return harness.heard.filter((message) => message.type === type).length;
    },
  };
}
