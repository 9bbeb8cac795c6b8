import { expect, it } from 'vitest';
import { ControllerWatch } from '../../../src/links/socketcan/controller.js';
import { headerOf } from '../../../src/n2k/frame.js';
import { network } from '../../n2k/network.js';

/** A node that has a position every 250 ms, when the link also looks at its controller. Nobody else talks. */
function onQuietBus() {
  const { addNode, clock } = network();
  const log: string[] = [];
  const watch = new ControllerWatch('can0', {
    onControllerState: (state) => node.setControllerState(state, clock.nowMs),
    notify: ({ text }) => log.push(text),
  });
  const sent: number[] = [];
  const { node } = addNode({
    send: ({ id }) => watch.state !== 'bus-off' && sent.push(headerOf(id).pgn) > 0,
  });
  /** The PGNs that reach the bus meanwhile. */
  const run = (durationMs: number, hasCarrier = true) => {
    const start = sent.length;
    for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs += 250) {
      node.publish(129025, 2, new Uint8Array(8), clock.nowMs);
      clock.runFor(250);
      watch.check(hasCarrier, clock.nowMs);
    }
    return sent.slice(start);
  };
  run(1000);
  return { run, log, enter: (state: typeof watch.state) => watch.enter(state, clock.nowMs) };
}

it('mcp251x leaves bus-off without a word: the node claims and sends again within 3 s', () => {
  const { run, enter } = onQuietBus();
  enter('bus-off');
  const pgns = run(3000);
  expect(pgns[0]).toBe(60928);
  expect(pgns).toContain(129025);
});

it('a fault that lasts is logged once, and "works again" waits for evidence', () => {
  const { run, enter, log } = onQuietBus();
  for (let count = 0; count < 10; count++) {
    enter('bus-off');
    run(1250);
  }
  run(60_000);
  expect(log).toEqual([expect.stringContaining('is bus-off'), expect.stringContaining('being tried again')]);
  enter('error-active');
  run(3000);
  expect(log.slice(2)).toEqual(['can0 works again.']);
});

it('a driver that drops the carrier is not tried until the carrier is back', () => {
  const { run } = onQuietBus();
  run(250, false);
  expect(run(10_000, false)).toEqual([]);
  expect(run(1000)).toContain(129025);
});
