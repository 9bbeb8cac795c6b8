import { expect } from 'vitest';
import { ImperfectLine, type LinkKind, portOf } from '../../../bench/line/imperfect-line.js';
import type { LineFault, LineMessage } from '../../../bench/line/line-fault.js';
import { headingPgn, positionRapidPgn } from '../../../pgn/index.js';
import { Bridge } from '../../../src/bridge/bridge.js';
import { parseConfig } from '../../../src/bridge/config/parse-config.js';
import type { RememberedChange } from '../../../src/bridge/remembered-changes.js';
import { FRESH_STATE, type SavedState } from '../../../src/bridge/state/saved-state.js';
import { VirtualBus } from '../../../src/sim/bus.js';
import type { SimulationOptions } from '../../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';
import type { Notice } from '../../../src/support/notice.js';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import { attachTool } from '../../n2k/network.js';
import { valuesOf } from '../../support/conversion.js';

export const SERIAL_NUMBER = '20260042';

/** A state that holds these commands, unsaved, and not what the receiver showed before them. */
export const stateWith = (...commands: string[]): SavedState => ({
  ...FRESH_STATE,
  receivers: [{ serialNumber: SERIAL_NUMBER, commands, saved: [] }],
});

interface BoatOptions {
  readonly receiver?: Partial<SimulationOptions>;
  readonly link?: LinkKind;
  readonly state?: SavedState;
  readonly toml?: string;
}

const METRES_PER_DEG = 111_200;

/** A whole bridge between a bus and a factory-fresh simulated compass, on a line that can be given faults. */
export function boat({
  receiver: simulation,
  link = 'serial',
  state = FRESH_STATE,
  toml = '',
}: BoatOptions = {}) {
  const clock = new VirtualClock();
  const bus = new VirtualBus({ now: () => clock.nowMs, paced: false });
  const tool = attachTool(bus, clock);
  const port = bus.attach((frame, nowMs) => bridge.take({ kind: 'bus-frame', frame }, nowMs));
  const notices: Notice[] = [];
  const commands: string[] = [];
  const otherPortReplies: RegExp[] = [];
  const host = { stoppedUntilMs: -Infinity, unread: [] as Uint8Array[] };
  const feed = (bytes: Uint8Array) => bridge.take({ kind: 'receiver-data', bytes }, clock.nowMs);
  const receiver = new SimulatedReceiver({
    outputs: {},
    serialNumber: SERIAL_NUMBER,
    serialTiming: true,
    ...simulation,
    onData(bytes): void {
      if (otherPortReplies[0]?.test(Buffer.from(bytes).toString())) otherPortReplies.shift();
      else line.fromReceiver(bytes);
    },
  });
  const line = new ImperfectLine({
    now: () => clock.nowMs,
    receiver: () => receiver,
    toBridge: (bytes) => (clock.nowMs < host.stoppedUntilMs ? void host.unread.push(bytes) : feed(bytes)),
  });
  function start(): Bridge {
    const started = new Bridge(
      {
        config: parseConfig(`control = "all"\n${toml}`),
        state: JSON.parse(JSON.stringify(state)),
        hostNumber: 1,
        seed: 1,
      },
      {
        sendFrame: port.send,
        writeReceiver(bytes) {
          commands.push(Buffer.from(bytes).toString().trim());
          line.fromBridge(bytes);
        },
        setBaud: (baud) => (receiver.hostBaud = baud),
        saveState: (changed) => (state = changed),
        notify: (notice) => notices.push(notice),
      },
      clock.nowMs,
    );
    started.take({ kind: 'bus-up' }, clock.nowMs);
    started.take({ kind: 'receiver-up', port: portOf(link, receiver.baud) }, clock.nowMs);
    return started;
  }
  let bridge = start();
  clock.add(bus, receiver, line, {
    nextDueMs: () => Math.max(bridge.nextDueMs(), host.stoppedUntilMs),
    advance: (nowMs) => bridge.advance(nowMs),
  });

  /** How far each heading since then lay from the boat's at that moment; null for "not available". */
  const headings = (sinceMs = 0) =>
    valuesOf(tool.messages, headingPgn)
      .filter(({ atMs }) => atMs > sinceMs)
      .map(({ headingRad, atMs }) => {
        if (typeof headingRad !== 'number') return { atMs, errorDeg: null };
        const apartDeg = (headingRad * 180) / Math.PI - receiver.truth(atMs).headingDeg;
        return { atMs, errorDeg: Math.abs(((apartDeg + 540) % 360) - 180) };
      });

  /** The same for each position that has a value, in metres. */
  const positions = (sinceMs = 0) =>
    valuesOf(tool.messages, positionRapidPgn).flatMap(({ latitudeDeg, longitudeDeg, atMs }) => {
      if (atMs <= sinceMs || typeof latitudeDeg !== 'number' || typeof longitudeDeg !== 'number') return [];
      const truth = receiver.truth(atMs);
      const eastDeg = (longitudeDeg - truth.longitudeDeg) * Math.cos((latitudeDeg * Math.PI) / 180);
      return [{ atMs, errorM: Math.hypot(latitudeDeg - truth.latitudeDeg, eastDeg) * METRES_PER_DEG }];
    });

  return {
    clock,
    tool,
    receiver,
    line,
    notices,
    commands,
    headings,
    positions,
    bridge: () => bridge,
    state: () => state,
    log: () => notices.map(({ text }) => text).join('\n'),
    conditions: () => bridge.health.conditions(clock.nowMs),
    remembered: () => bridge.session.status().rememberedSettings,
    bias: () => Number(receiver.setting('JATT,HBIAS')),

    /** How the headings on the bus change in the coming time. On a straight leg the boat yaws by 0.4° each way. */
    story(durationMs: number) {
      const sinceMs = clock.nowMs;
      clock.runFor(durationMs);
      return headings(sinceMs)
        .map(({ errorDeg }) => (errorDeg === null ? 'none' : errorDeg < 1 ? 'true' : 'wrong'))
        .filter((each, index, all) => each !== all[index - 1])
        .join();
    },

    /**
     * Over the coming ten seconds the port sends heading and position at 10 Hz, and they reach the bus. At 19200 baud,
     * each burst of slow messages takes about 0.27 s, and the epochs that wait behind it may go out as one.
     */
    expectFullRates(burstsPerSecond = 1) {
      const sinceMs = clock.nowMs;
      const hzOf = (name: string) => receiver.outputs.get(name) ?? 0;
      expect([hzOf('GPHDT'), Math.max(hzOf('GPGGA'), hzOf('Bin1'))]).toEqual([10, 10]);
      clock.runFor(10_000);
      expect(headings(sinceMs).filter(({ errorDeg }) => errorDeg === null)).toEqual([]);
      for (const { length } of [headings(sinceMs), positions(sinceMs)])
        expect(length).toBeGreaterThanOrEqual(10 * (10 - 2.7 * burstsPerSecond));
    },

    /** The answer's status is `none` until it comes. */
    type(text: string) {
      const answer = { status: 'none' };
      const done = ({ status }: { status: string }) => (answer.status = status);
      bridge.take({ kind: 'local-command', text, sender: 'test', done }, clock.nowMs);
      return answer;
    },

    decide: (change: RememberedChange) =>
      bridge.take({ kind: 'local-remembered', change, sender: 'test' }, clock.nowMs),

    /** The maker's tool on another port, whose replies the bridge does not see. */
    elsewhere(text: string) {
      otherPortReplies.push(...(text === '$JSAVE' ? [/^\$> Saving/, /^\$> Save Complete/] : [/^\$>\r/]));
      receiver.write(Buffer.from(`${text}\r\n`), clock.nowMs);
    },

    /** Gives the fault to the next commands or replies that match, and counts them. */
    strike(pattern: RegExp, fault: LineFault, times = 1) {
      const struck = { count: 0 };
      const { onMessage } = line;
      line.onMessage = (message: LineMessage) => {
        if (struck.count >= times || !pattern.test(message.text.trim())) return onMessage(message);
        struck.count++;
        return fault;
      };
      return struck;
    },

    restartBridge: () => void (bridge = start()),

    /** Both start again, each with only what it has saved. */
    cutPower() {
      line.inflict({ kind: 'reboot', banner: true });
      bridge = start();
    },

    /** The process stands still, and then reads as much as the kernel has kept for it, 4 KiB at a time. */
    standStill(durationMs: number, keptBytes: number) {
      host.stoppedUntilMs = clock.nowMs + durationMs;
      clock.runUntil(host.stoppedUntilMs - 0.001);
      clock.nowMs = host.stoppedUntilMs;
      const kept = Buffer.concat(host.unread.splice(0)).subarray(0, keptBytes);
      for (let at = 0; at < kept.length; at += 4096) feed(kept.subarray(at, at + 4096));
    },
  };
}
