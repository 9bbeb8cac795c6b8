import { expect, it } from 'vitest';
import { BaseStation, rtcm3Frame } from '../../../bench/base-station.js';
import type { SimulationOptions } from '../../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import { onBench } from './bench.js';

function fed(options: Partial<SimulationOptions>, bytesPerSecond = 600) {
  const clock = new VirtualClock();
  let output = '';
  const receiver = new SimulatedReceiver({
    outputs: { GPGGA: 1 },
    ...options,
    onData: (bytes) => (output += Buffer.from(bytes).toString()),
  });
  clock.add(
    receiver,
    new BaseStation((frames) => receiver.write(Buffer.concat(frames), clock.nowMs), bytesPerSecond),
  );
  clock.runFor(20_000);
  return {
    clock,
    receiver,
    output,
    quality: output
      .match(/GPGGA.*/g)!
      .at(-1)!
      .split(',')[6],
  };
}

it.each<[string, Partial<SimulationOptions>, string]>([
  ['RTK with the port chosen and the activation', { hasRtk: true, saved: ['JDIFF,THIS'] }, '4'],
  ['RTK with the source NONE, as the manual allows', { hasRtk: true, saved: ['JDIFF,NONE'] }, '4'],
  ['Atlas alone while that is the source', { hasRtk: true, saved: ['JDIFF,LBAND'] }, '2'],
  [
    'RTK beside Atlas, by the other reading',
    { hasRtk: true, rtkBesideAtlas: true, saved: ['JDIFF,LBAND'] },
    '4',
  ],
  ['SBAS while the port is not chosen', { hasRtk: true }, '2'],
  ['nothing from the wrong port', { hasRtk: true, saved: ['JDIFF,PORTB'] }, '1'],
  ['SBAS without the activation', { saved: ['JDIFF,THIS'] }, '2'],
  ['not even SBAS on an old model', { model: 'crescent', saved: ['JDIFF,THIS'] }, '1'],
  ['SBAS with RTCM 3 excluded', { hasRtk: true, saved: ['JDIFF,THIS', 'JDIFFX,EXCLUDE,RTCM3'] }, '2'],
])('gives %s', (_, options, quality) => expect(fed(options).quality).toBe(quality));

it('obeys a command inside a sound frame, and complains of a $ that is there by chance', () => {
  const { receiver, clock, output } = fed({});
  receiver.write(rtcm3Frame(1029, 0, Buffer.from('\r\n$JMASK,33\r\n')), clock.nowMs);
  clock.runFor(100);
  expect(receiver.setting('JMASK')).toEqual(['33']);
  expect(output).toContain('Unknown Command');
});

it('loses what comes faster than its baud rate', () => {
  expect(fed({ baud: 9600, serialTiming: true }, 800).receiver.inputLine.lostBytes).toBe(0);
  // 21 epochs of 2000 bytes, less 20 s at 960 bytes and the 4096 that wait
  expect(fed({ baud: 9600, serialTiming: true }, 2000).receiver.inputLine.lostBytes).toBeCloseTo(18_800, -3);
});

it('has an Atlas fix with the source LBAND, which any other source turns off', () => {
  const bench = onBench({ outputs: { GPGGA: 1 }, saved: ['JDIFF,LBAND'] });
  expect(bench.fields('$GPGGA')[0]![14]).toBe('4715');
  expect(bench.ask('$JDIFF', '$JDIFF,THIS', '$JDIFF')).toEqual([
    '$>JDIFF,LBAND,ATLAS',
    '$>',
    '$>JDIFF,THIS,SBAS',
  ]);
  expect(bench.fields('$GPGGA')[0]![14]).toBe('0136');
});

it.each([
  ['vega', '$>JDIFF,AUTO,EDIF'],
  ['crescent', '$>JDIFF,AUTO'],
] as const)('a %s reports e-Dif as AUTO, but takes it only as X', (model, reply) => {
  const bench = onBench({ model, saved: ['JDIFF,X'] });
  expect(bench.ask('$JDIFF')).toEqual([reply]);
  expect(bench.ask('$JSHOW')).toContain('$>JSHOW,DIFF,AUTO');
  expect(bench.ask('$JDIFF,AUTO')).toEqual([expect.stringContaining('FAILED')]);
});
