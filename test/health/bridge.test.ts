import { describe, expect, it } from 'vitest';
import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import { worstFirst } from '../../src/health/condition.js';
import { mountingSubject } from '../../src/health/subjects/mounting.js';
import { POSITION } from '../../src/health/subjects/position.js';
import { metrics } from '../../src/web/metrics.js';
import { StatusBoard } from '../../src/web/status-board.js';
import { sentence } from '../support/bytes.js';
import { rig, type RigOptions } from '../support/rig.js';
import { gga, NOON } from '../support/sentences.js';

function watched(options: RigOptions = {}) {
  const bench = rig(options);
  const { bridge, clock, feed, notices } = bench;
  const status = () => new StatusBoard(bridge).status(clock.nowMs);
  /** Without the notes. */
  function codesAfter(seconds: number) {
    clock.runFor(seconds * 1000);
    return status().conditions.flatMap(({ code, severity }) => (severity === 'note' ? [] : [code]));
  }
  function feedFixes(seconds: number, quality: number) {
    for (let count = 0; count < seconds; count++) {
      clock.runFor(1000);
      feed(sentence(gga(NOON + clock.nowMs / 1000, { quality })));
    }
  }
  const logged = (code: string) => notices.filter(({ text }) => text.startsWith(`[${code}]`));
  return { ...bench, status, codesAfter, feedFixes, logged };
}

it('a normal start ends green, and logs no warning on the way', () => {
  const { codesAfter, status, notices } = watched({
    state: { ...FRESH_STATE, receiverCommands: ['$JATT,HBIAS,90'] },
  });
  expect(codesAfter(90)).toEqual([]);
  expect(status().state).toBe('ok');
  expect(notices.filter(({ level }) => level !== 'info')).toEqual([]);
});

it('a factory-fresh compass is green, and the details that are left out are a note', () => {
  const { codesAfter, status, notices } = watched({
    receiver: { outputs: {}, baud: 38_400, serialTiming: true },
  });
  expect(codesAfter(90)).toEqual([]);
  expect(status().state).toBe('ok');
  expect(status().conditions).toContainEqual(
    expect.objectContaining({ code: 'details-left-out', severity: 'note' }),
  );
  expect(notices.filter(({ level }) => level !== 'info')).toEqual([]);
});

describe('nothing is green, though /healthz stays ok,', () => {
  it.each([127250, 129025, 129026, 129029])('while PGN %d is off', (pgn) => {
    const { bridge, clock, codesAfter, status, logged } = watched();
    clock.runFor(5000);
    bridge.take({ kind: 'local-interval', pgn, intervalMs: 0, sender: 'test' }, clock.nowMs);
    expect(codesAfter(10)).toEqual(['pgn-off']);
    expect(status()).toMatchObject({ ok: true, state: 'warning' });
    expect(status().chain[1]!.summary).toBe(pgn === 127250 ? 'Position' : 'Position and heading');
    expect(logged('pgn-off')).toMatchObject([{ level: 'warning', text: expect.stringContaining(`${pgn}`) }]);
    bridge.take({ kind: 'local-interval', pgn, intervalMs: null, sender: 'test' }, clock.nowMs);
    expect(codesAfter(5)).toEqual([]);
  });

  it('while position goes out once a minute', () => {
    expect(watched({ toml: '[pgn.129025]\ninterval_ms = 60000' }).codesAfter(5)).toEqual(['pgn-slow']);
  });

  it.each([
    ['dead-reckoning', 6],
    ['position-simulated', 7],
    ['position-simulated', 8],
  ])('for %s, from a GGA of quality %d', (code, quality) => {
    const { feedFixes, status } = watched({ receiver: null, toml: '[data]\naccept_simulated = true' });
    feedFixes(3, quality);
    expect(status()).toMatchObject({ ok: true, state: 'warning', conditions: [{ code }] });
    expect(status().chain[1]!.state).toBe('warning');
  });

  it('beside our own simulator', () => {
    const { bridge, codesAfter, status } = watched();
    Object.assign(bridge.setup, { hasFalsePositions: true });
    expect(codesAfter(5)).toEqual(['not-live']);
    expect(status()).toMatchObject({ ok: true, state: 'warning' });
  });
});

it('a minor warning does not hide lost heading, nor that a fault', () => {
  const { codesAfter, receiver, bus, status, bridge } = watched({
    receiver: { antennaSeparationM: 0.75, saved: ['$JATT,NEGTILT,YES'] },
  });
  expect(codesAfter(5)).toEqual(['separation-differs', 'tilt-reversed']);
  receiver.headingLost = true;
  expect(codesAfter(5)).toEqual(['heading-lost', 'separation-differs', 'tilt-reversed']);
  bus.powered = false;
  expect(codesAfter(5).slice(0, 3)).toEqual(['bus-unacknowledged', 'no-address', 'heading-lost']);
  const text = metrics(status(), bridge);
  expect(text).toContain('gnss2n2k_conditions{severity="fault"} 2\n');
  expect(text).toContain('gnss2n2k_condition{code="heading-lost",severity="warning"} 1\n');
});

it('refuses a separation of 2 cm, and tells of a receiver that already has it', () => {
  const { bridge, clock, codesAfter, commands } = watched();
  expect(codesAfter(5)).toEqual([]);
  bridge.take({ kind: 'local-command', text: '$JATT,MSEP,0.02', sender: 'test' }, clock.nowMs);
  expect([bridge.gate.log.entries[0]!.status, commands.includes('$JATT,MSEP,0.02')]).toEqual([
    'invalid',
    false,
  ]);
  const status = bridge.session.status();
  const mounting = { ...status.mounting, setSeparationM: 0.02, measuredSeparationM: null };
  expect(worstFirst(mountingSubject.judge({ session: { ...status, mounting } }))).toMatchObject([
    { code: 'separation-impossible' },
  ]);
});

it('misses corrections only where the fix had them, and for an hour', () => {
  const { feedFixes, codesAfter } = watched({ receiver: null });
  const codesWith = (quality: number, seconds = 3) => (feedFixes(seconds, quality), codesAfter(0));
  expect([1, 2, 1, 4, 1].map((quality) => codesWith(quality).join())).toEqual([
    '',
    '',
    'corrections-lost',
    '',
    'corrections-lost',
  ]);
  expect(codesWith(1, 3600)).toEqual([]);
});

it('lists and logs what a link reports, until it reports nothing', () => {
  const { bridge, clock, codesAfter, logged } = watched();
  clock.runFor(5000);
  bridge.take({ kind: 'conditions', source: 'test', conditions: [POSITION.unsafe()] }, clock.nowMs);
  expect(codesAfter(5)).toEqual(['position-unsafe']);
  bridge.take({ kind: 'conditions', source: 'test', conditions: [] }, clock.nowMs);
  expect([codesAfter(1), logged('position-unsafe').length]).toEqual([[], 1]);
});

it('judges nothing while a measurement is on its way to the bus', () => {
  const { bridge, feed, clock } = watched({ receiver: null });
  clock.runFor(900);
  bridge.session.status = () => expect.unreachable();
  // Long after the next look was due.
  clock.nowMs += 1000;
  feed(sentence(gga(NOON)));
  expect(bridge.sentCounts.get(129025)).toBe(1);
});
