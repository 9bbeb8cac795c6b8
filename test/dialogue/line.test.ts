import { expect, it } from 'vitest';
import { damaged } from '../../bench/line/damage.js';
import { ImperfectLine } from '../../bench/line/imperfect-line.js';
import type { LineFault } from '../../bench/line/line-fault.js';
import { seededRandom } from '../../bench/line/random.js';
import { MIXTURES, startMixture, stopMixture } from '../../bench/soak/mixture.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import { VirtualClock } from '../../src/support/virtual-clock.js';

function connected() {
  const clock = new VirtualClock();
  const heard: { text: string; atMs: number }[] = [];
  const receiver: SimulatedReceiver = new SimulatedReceiver({
    outputs: { GPGGA: 10 },
    serialTiming: true,
    onData: (bytes) => line.fromReceiver(bytes),
  });
  const line = new ImperfectLine({
    now: () => clock.nowMs,
    receiver: () => receiver,
    toBridge: (bytes) =>
      heard.push({ text: Buffer.from(bytes).toString('latin1').trim(), atMs: clock.nowMs }),
  });
  clock.add(receiver, line);
  return { clock, heard, line };
}

/** Asks `$JT` at the start, and lets the command or the first reply meet the fault. */
function asked(where: 'command' | 'reply', fault: LineFault) {
  const { clock, heard, line } = connected();
  const faults = [fault];
  line.onMessage = ({ kind }) => (kind === where && faults.pop()) || null;
  line.fromBridge(Buffer.from('$JT\r\n'));
  clock.runFor(9999);
  const replies = heard.filter(({ text }) => text.startsWith('$>'));
  return {
    line,
    replies,
    said: replies.map(({ text }) => text),
    fixesMs: heard.filter(({ text }) => text.includes('GGA')).map(({ atMs }) => atMs),
  };
}

it.each([
  ['$JATT,HBIAS,90', 'lose', 13, '$JATT,HBIAS,9'],
  ['$JATT,HBIAS,90', 'alter', 13, '$JATT,HBIAS,91'],
  ['$JATT,HBIAS,3', 'alter', 6, '$JATT,PBIAS,3'],
  ['$>JT,SX2a', 'alter', 5, '$>JT,TX2a'],
  ['$JT', 'garble', 1, '$\xcaT'],
] as const)('%s: to %s byte %d gives %s', (text, damage, at, result) =>
  expect(damaged(text, damage, at)).toBe(result),
);

it.each<['command' | 'reply', LineFault, unknown[]]>([
  ['command', { kind: 'lose', at: 1 }, ['$> Unknown Command']],
  ['reply', { kind: 'alter', at: 7 }, ['$>JT,SX3a']],
  ['command', { kind: 'cut', ms: 300 }, []],
  ['reply', { kind: 'double', ms: 0 }, ['$>JT,SX2a', '$>JT,SX2a']],
  ['command', { kind: 'foreign', text: 'JI' }, [expect.stringContaining('$>JI,'), '$>JT,SX2a']],
  ['command', { kind: 'reboot', banner: true }, [expect.stringContaining('STARTED')]],
  ['reply', { kind: 'reboot', banner: false }, ['$>JT,SX2a']],
])('a %s meets %o', (where, fault, said) => expect(asked(where, fault).said).toEqual(said));

it('a stall loses nothing, and ends in a burst', () => {
  const { fixesMs, replies } = asked('command', { kind: 'stall', ms: 2000 });
  expect(fixesMs).toHaveLength(100);
  expect(fixesMs.filter((atMs) => atMs <= 2000)).toEqual(Array(20).fill(2000));
  expect(replies[0]!.atMs).toBeGreaterThan(2000);
});

it('a backlog drains through what the data leaves of the port, and the fault lasts as long', () => {
  const { fixesMs, line } = asked('command', { kind: 'backlog', ms: 2000 });
  expect(fixesMs).toHaveLength(100);
  const load = (fixesMs[1]! - fixesMs[0]!) / 100;
  expect(load).toBeCloseTo(0.46, 1);
  expect(Math.abs(line.soundAtMs - 2000 / (1 - load))).toBeLessThan(100);
});

it('a cut loses data, and a late reply holds up none', () => {
  expect(asked('command', { kind: 'cut', ms: 2000 }).fixesMs).toHaveLength(80);
  const { replies, fixesMs } = asked('reply', { kind: 'late', ms: 1500 });
  expect(replies[0]!.atMs).toBeGreaterThan(1500);
  expect(fixesMs[5]).toBeLessThan(600);
});

it('a mixture is the same for the same seed, and leaves a sound line behind', () => {
  const run = (seed: number) => {
    const { clock, heard, line } = connected();
    startMixture(line, MIXTURES['everything at once'], seededRandom(seed), () => clock.nowMs);
    clock.runFor(120_000);
    stopMixture(line);
    clock.runFor(20_000);
    const during = heard.splice(0);
    clock.runFor(1000);
    expect(heard).toHaveLength(10);
    return during;
  };
  expect(run(1)).toEqual(run(1));
  expect(run(1)).not.toEqual(run(2));
});
