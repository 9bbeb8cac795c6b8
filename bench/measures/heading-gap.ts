import { decode, headingPgn } from '../../pgn/index.js';
import { Bridge } from '../../src/bridge/bridge.js';
import { VirtualClock } from '../../src/support/virtual-clock.js';
import { parseConfig } from '../../src/bridge/config/parse-config.js';
import { headerOf } from '../../src/n2k/frame.js';
import { BAUD_RATES } from '../../src/receiver/commands/tables/system.js';
import type { ModelName } from '../../src/sim/receiver/models.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import type { Result } from '../harness.js';

const SET_UP_MS = 30_000;
const MEASURED_MS = 300_000;
const TARGET = { baud: 115_200, gapMs: 150 };
/** Radars ask for this, and one rejects a heading at longer intervals. */
const RADAR = { toml: '[pgn.127250]\nrate_hz = 20', rateHz: 20, gapMs: 60 };

interface HeadingTiming {
  readonly longestGapMs: number;
  readonly rateHz: number;
  /** What the bridge itself expects, and logs. */
  readonly statedGapMs: number | null;
}

/** Times the headings that reach the bus from a factory-fresh compass with real serial timing, on virtual time. */
export function timeHeadings(
  baud: number,
  model: ModelName,
  toml = '',
  measuredMs = MEASURED_MS,
  maxRateHz = 10,
): HeadingTiming {
  const clock = new VirtualClock();
  const timesMs: number[] = [];
  const receiver = new SimulatedReceiver({
    model,
    baud,
    maxRateHz,
    outputs: {},
    serialTiming: true,
    onData: (bytes): void => bridge.take({ kind: 'receiver-data', bytes }, clock.nowMs),
  });
  const bridge: Bridge = new Bridge(
    { config: parseConfig(toml), state: FRESH_STATE, hostNumber: 1, seed: 1 },
    {
      sendFrame({ id, data }): boolean {
        const isHeading = headerOf(id).pgn === headingPgn.pgn && decode(headingPgn, data).headingRad !== null;
        if (isHeading && clock.nowMs >= SET_UP_MS) timesMs.push(clock.nowMs);
        return true;
      },
      writeReceiver: (bytes): void => receiver.write(bytes, clock.nowMs),
      setBaud: (hostBaud): void => void (receiver.hostBaud = hostBaud),
      saveState: (): void => undefined,
      notify: (): void => undefined,
    },
    0,
  );
  clock.add(receiver, bridge);
  bridge.take({ kind: 'bus-up' }, 0);
  bridge.take({ kind: 'receiver-up', port: { writable: true, serial: { baud, baudWasGiven: true } } }, 0);
  clock.runFor(SET_UP_MS + measuredMs);
  const edgesMs = [SET_UP_MS, ...timesMs, clock.nowMs];
  return {
    longestGapMs: Math.max(...edgesMs.slice(1).map((atMs, index) => atMs - edgesMs[index]!)),
    rateHz: (timesMs.length * 1000) / measuredMs,
    statedGapMs: bridge.session.status().headingGapMs,
  };
}

export function measureHeadingGap(): Result[] {
  const row = (baud: number, model: ModelName, remark = '', toml = ''): Result => {
    const [maxRateHz, targetMs] = toml === RADAR.toml ? [RADAR.rateHz, RADAR.gapMs] : [10, TARGET.gapMs];
    const { longestGapMs, rateHz, statedGapMs } = timeHeadings(baud, model, toml, MEASURED_MS, maxRateHz);
    return {
      measure: `heading gap, ${model}, ${baud} baud${remark}`,
      figure: `${Math.round(longestGapMs)} ms (the log says ${statedGapMs}), ${rateHz.toFixed(1)} Hz`,
      ...(baud === TARGET.baud && { target: `${targetMs} ms`, isMet: longestGapMs <= targetMs }),
    };
  };
  return [
    ...BAUD_RATES.flatMap((baud) => [row(baud, 'vega'), row(baud, 'vector-2005')]),
    row(19_200, 'vega', ', no 129540', '[pgn.129540]\nenabled = false'),
    row(TARGET.baud, 'vega', ', 20 Hz', RADAR.toml),
    row(TARGET.baud, 'vector-2005', ', 20 Hz', RADAR.toml),
  ];
}
