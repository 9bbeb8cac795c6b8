import { expect, it } from 'vitest';
import { ReceiverTally } from '../../../src/logs/receiver/tally.js';

it('counts everything but remembers little, however varied the log', () => {
  const tally = new ReceiverTally();
  for (let id = 0; id < 1000; id++) {
    tally.addMessage({ type: 'unknown-block', id, data: new Uint8Array() });
    tally.addDiscard({ cause: 'noise', offset: id, line: 1, length: 1, detail: null });
  }
  expect(tally.unknown.size).toBe(21);
  expect(tally.unknown.get('others')).toEqual({ count: 980 });
  expect(tally.discards.byCause.get('noise')).toMatchObject({
    count: 1000,
    first: [{ offset: 0 }, { offset: 1 }, { offset: 2 }],
  });
});
