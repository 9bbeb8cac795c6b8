import { expect, it } from 'vitest';
import { DEFAULT_CONFIG } from '../../../src/bridge/config/config.js';
import { FRESH_STATE } from '../../../src/bridge/state/saved-state.js';
import { type Entry, parseLine } from '../../../src/logs/recording/format.js';
import { Rerun } from '../../../src/logs/recording/rerun.js';

it('a rerun is silent while the recorded adapter refused frames, and then claims again', () => {
  const sent: [id: number, atMs: number][] = [];
  const rerun = new Rerun(null, ({ id }, atMs) => sent.push([id, atMs]));
  const setup = { config: DEFAULT_CONFIG, state: FRESH_STATE, hostNumber: 1, seed: 1 };
  rerun.begin({ version: 1, setup, startMs: 0, unixOffsetMs: 0, links: null });
  for (const line of [
    '0 bus-up {}',
    '100 bus-sending {"sending":{"state":"refused"}}',
    '5000 bus-sending {"sending":{"state":"confirmed"}}',
  ])
    rerun.add(parseLine(line) as Entry, line);
  rerun.end();
  expect(sent).toEqual([
    [0x18eeff23, 0],
    [0x18eeff23, 5000],
  ]);
});
