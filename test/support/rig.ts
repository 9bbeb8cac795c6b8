import { Bridge } from '../../src/bridge/bridge.js';
import { VirtualClock } from '../../src/support/virtual-clock.js';
import { parseConfig } from '../../src/bridge/config/parse-config.js';
import type { Notice } from '../../src/support/notice.js';
import { VirtualBus } from '../../src/sim/bus.js';
import type { SimulationOptions } from '../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import { FRESH_STATE, type SavedState } from '../../src/bridge/state/saved-state.js';
import { attachTool } from '../n2k/network.js';

export interface RigOptions {
  toml?: string;
  state?: SavedState;
  /** Null leaves the port to the test, through `feed`. */
  receiver?: Partial<SimulationOptions> | null;
  paced?: boolean;
  makerNames?: Record<number, string>;
}

/** A bridge at address 35 between a simulated receiver and a bus with a listening tool, on virtual time. */
export function rig({
  toml = '',
  state = FRESH_STATE,
  receiver: simulation = {},
  paced = false,
  makerNames,
}: RigOptions = {}) {
  const clock = new VirtualClock();
  const bus = new VirtualBus({ now: () => clock.nowMs, paced });
  const tool = attachTool(bus, clock);
  const port = bus.attach((frame, nowMs) => bridge.take({ kind: 'bus-frame', frame }, nowMs));
  const feed = (data: string | Uint8Array) =>
    bridge.take({ kind: 'receiver-data', bytes: Buffer.from(data) }, clock.nowMs);
  const receiver = new SimulatedReceiver({ baud: 115_200, ...simulation, onData: feed });
  const notices: Notice[] = [];
  /** Lines written to the receiver. */
  const commands: string[] = [];
  const sentences: { destination: number; line: string; atMs: number }[] = [];
  const saved = { state };
  const bridge = new Bridge(
    { config: parseConfig(toml), state, hostNumber: 1, seed: 1, makerNames },
    {
      sendFrame: port.send,
      writeReceiver(bytes) {
        commands.push(Buffer.from(bytes).toString('latin1').trim());
        if (simulation) receiver.write(bytes, clock.nowMs);
      },
      sendSentence: (destination, line) => sentences.push({ destination, line, atMs: clock.nowMs }),
      setBaud: (baud) => (receiver.hostBaud = baud),
      saveState: (changed) => (saved.state = changed),
      notify: (notice) => notices.push(notice),
    },
    0,
  );
  clock.add(bus, bridge, ...(simulation ? [receiver] : []));
  bridge.take({ kind: 'bus-up' }, 0);
  const serial = simulation && { baud: receiver.baud, baudWasGiven: true };
  bridge.take({ kind: 'receiver-up', port: { writable: simulation !== null, serial } }, 0);
  return { clock, bus, tool, bridge, receiver, feed, notices, commands, sentences, saved };
}
