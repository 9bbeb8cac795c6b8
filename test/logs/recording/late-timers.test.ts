import { expect, it } from 'vitest';
import { Bridge } from '../../../src/bridge/bridge.js';
import { DEFAULT_CONFIG } from '../../../src/bridge/config/config.js';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import type { Happening } from '../../../src/logs/recording/format.js';
import { Rerun } from '../../../src/logs/recording/rerun.js';

it.each([1, 300, 5000])(
  'a rerun is exact although a stalled process fired its timers %i ms late',
  (lateMs) => {
    const setup = { config: DEFAULT_CONFIG, state: FRESH_STATE, hostNumber: 1, seed: 1 };
    const ignore = () => undefined;
    const rerun = new Rerun(null, ignore, ignore);
    rerun.begin({ version: 1, setup, startMs: 0, unixOffsetMs: 0, links: null });
    let atMs = 0;
    const record = (happening: Happening) => rerun.add({ atMs, happening }, `${atMs} ms`);
    const live = new Bridge(
      setup,
      {
        sendFrame: (frame) => (record({ kind: 'sent', frame }), true),
        writeReceiver: (bytes) => record({ kind: 'command', bytes }),
        setBaud: ignore,
        saveState: ignore,
        notify: ignore,
      },
      0,
    );
    for (const input of [
      { kind: 'bus-up' },
      { kind: 'receiver-up', port: { writable: true, serial: null } },
    ] as const) {
      record(input);
      live.take(input, 0);
    }
    while (atMs < 20_000) {
      atMs = Math.max(atMs, live.nextDueMs()) + lateMs;
      record({ kind: 'timer' });
      live.advance(atMs);
    }
    rerun.end();
    expect(rerun.firstDifference).toBeNull();
    expect(rerun.compared).toBeGreaterThan(5);
  },
);
