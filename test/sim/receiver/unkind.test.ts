import { describe, expect, it } from 'vitest';
import { VirtualClock } from '../../../src/support/virtual-clock.js';
import { SimulatedReceiver } from '../../../src/sim/receiver/simulated-receiver.js';
import { onBench } from './bench.js';

const outputs = { GPGGA: 1, GPZDA: 1 };

describe('without a fix', () => {
  it.each([
    ['repeat', ['100001.00', '100001.00']],
    ['timekeep', ['100002.00', '100003.00']],
  ] as const)('%s gives the last position as valid, while ZDA runs on', (lostFix, times) => {
    const bench = onBench({ outputs, lostFix, incidents: [{ atS: 1.5, kind: 'lose-fix' }] });
    const last = bench.fields('$GPGGA', 2000)[1]!;
    expect(bench.fields('$GPGGA', 2000)).toEqual(times.map((time) => last.with(1, time)));
    expect(bench.fields('$GPZDA')[0]![1]).toBe('100004.00');
    bench.ask('$JMODE,NULLNMEA,YES');
    expect(bench.fields('$GPGGA')[0]![6]).toBe('0');
  });

  it("Geneq's void RMC has its date one field late", () => {
    const bench = onBench({ outputs: { GPRMC: 1 }, geneqRmc: true });
    bench.receiver.fixLost = true;
    expect(bench.fields('$GPRMC')[0]![10]).toBe('210626');
  });
});

it.each([
  ['error', [expect.stringMatching(/Unknown/), expect.stringMatching(/FAILED/)]],
  ['prompt', ['$>', '$>']],
  ['silence', []],
] as const)('a Vector of 2005 answers an unknown command or name with %s', (unknownReply, replies) => {
  const bench = onBench({ model: 'vector-2005', unknownReply, outputs: {} });
  expect(bench.ask('$JMODE,NULLNMEA,YES', '$JASC,GPHDT,1')).toEqual(replies);
  expect(bench.lines()).toEqual([]);
  bench.ask('$JASC,HEHDT,1');
  expect(bench.fields('$GPHDT')).toHaveLength(1);
});

it('a Crescent has GPS alone, does not name its port, and acknowledges $GPMSK with $PCSI', () => {
  const bench = onBench({ model: 'crescent', hasBeacon: true, baud: 9600 });
  expect(bench.lines().filter((line) => /GSA|HDT/.test(line))).toEqual([expect.stringMatching(/^\$GPGSA/)]);
  const shown = bench.ask('$JSHOW');
  expect([shown[0], shown.join().includes('THISPORT')]).toEqual(['$>JSHOW,BAUD,9600', false]);
  expect(bench.ask('$GPMSK,300.0,M,100,M')).toEqual(['$PCSI,ACK,GPMSK,300.0,M,100,M']);
});

it('a Vega counts GPS alone in GGA, and takes only 0 and 1 Hz for GLGSV', () => {
  const bench = onBench({ outputs: { GPGGA: 1, GPGSA: 1 } });
  const used = bench.fields('$GPGSA')[0]!.slice(3, 15).filter(Boolean).length;
  expect(Number(bench.fields('$GPGGA')[0]![7])).toBe(used);
  bench.ask('$JASC,GLGSV,0.2', '$JASC,GAGSV,1');
  expect([...bench.receiver.outputs.keys()]).toEqual(['GPGGA', 'GPGSA', 'GAGSV']);
});

it('the gyro carries the heading for three minutes', () => {
  const bench = onBench({ outputs: { GPHPR: 1 }, incidents: [{ atS: 0.5, kind: 'coast' }] });
  expect(bench.fields('$PSAT', 183_000).map((fields) => fields[6])).toEqual([
    'N',
    ...Array(180).fill('G'),
    '',
    '',
  ]);
});

it('with serial timing, HDT leads, and every message takes its time on the wire', () => {
  const clock = new VirtualClock();
  const arrivals: { text: string; atMs: number }[] = [];
  clock.add(
    new SimulatedReceiver({
      serialTiming: true,
      onData: (bytes) => arrivals.push({ text: Buffer.from(bytes).toString(), atMs: clock.nowMs }),
    }),
  );
  clock.runFor(900);
  const [first, second] = arrivals.filter(({ text }) => text.includes('HDT'));
  expect(first).toBe(arrivals[0]);
  const bytes = arrivals
    .slice(0, arrivals.indexOf(second!) + 1)
    .reduce((sum, { text }) => sum + text.length, 0);
  expect(second!.atMs).toBeCloseTo((bytes * 1000) / 1920);
  expect(second!.atMs).toBeGreaterThan(400);
});

it.each([
  ['error', ['$> Unknown Command', '$> Unknown Command'], ['$>JATT,HBIAS,FAILED,REFUSED']],
  ['prompt', ['$>', '$>'], ['$>']],
  ['silence', [], []],
] as const)('a command that is lacking or refused is answered with %s', (unknownReply, lacking, refused) => {
  const bench = onBench({ unknownReply, lackingCommands: ['JATT,FLIPBRD'], refusedCommands: ['JATT,HBIAS'] });
  expect(bench.ask('$JATT,FLIPBRD,YES', '$JATT,FLIPBRD')).toEqual(lacking);
  expect(bench.receiver.setting('JATT,FLIPBRD')).toBeUndefined();
  expect(bench.ask('$JATT,HBIAS,5', '$JATT,HBIAS')).toEqual([...refused, '$>JATT,HBIAS,0.00']);
});

it('shows what is in force apart from what is saved', () => {
  const { receiver, ask } = onBench({ outputs: {} });
  ask('$JMASK,12', '$JASC,GPGGA,5,OTHER');
  const [running, saved] = [receiver.snapshot('running'), receiver.snapshot('saved')];
  expect([...running].filter(([key, value]) => saved.get(key) !== value)).toEqual([
    ['JMASK', '12'],
    ['PORTB GPGGA', '5'],
  ]);
  expect(receiver.savedSetting('JMASK')).toEqual(['5']);
});
