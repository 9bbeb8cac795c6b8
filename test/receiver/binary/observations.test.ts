import { expect, it } from 'vitest';
import { array, decoded, join, pack, packet, upperWord, word } from './blocks.js';

const cyclesIn = (rangeM: number, megahertz: number) => Math.round((rangeM * megahertz * 1e6) / 299_792_458);

const epoch = (lastWord: number) => pack('dHHL', 300.000_000_007, 2400, 0, lastWord);

// 2 m below a multiple of 256 m, so that a range a few metres longer has other upper bits.
const RANGE_M = 256 * 86_000 - 2;

it('Bin76 completes L1P and L2P from the C/A range, across a step of the upper bits', () => {
  const l1Cycles = cyclesIn(RANGE_M, 1575.42) + 1000.25;
  const l2Cycles = cyclesIn(RANGE_M, 1227.6) - 1000.5;
  const data = join(
    epoch(0),
    array(12, { 4: packet(RANGE_M + 5.5, l2Cycles) }),
    array(15, { 4: packet(RANGE_M, l1Cycles), 14: packet(38_000_000.25, null) }),
    array(15, { 4: upperWord(19, RANGE_M), 14: upperWord(133, 38_000_000.25) }),
    array(12, { 4: pack('L', word({ 0: ((RANGE_M + 2.25) % 256) * 256, 16: 859 })) }),
  );
  const { timeOfWeekSeconds, l1ca, l1p, l2p } = decoded(76, data);
  expect(timeOfWeekSeconds).toBe(300.000_000_007);
  expect(l1ca[0]).toEqual({
    system: 'gps',
    prn: 19,
    // 0.1024 × 977 and 0.1164 × 859 are both 100.
    cn0DbHz: 50,
    pseudorangeM: RANGE_M,
    carrierPhaseCycles: l1Cycles,
    carrierPhaseRemainderCycles: l1Cycles % 8192,
    dopplerHz: 1234.5,
    halfCycleWarning: true,
    trackTimeSeconds: 25.5,
    longTrack: true,
    cycleSlips: 200,
  });
  expect(l1ca[1]).toMatchObject({
    system: 'sbas',
    prn: 133,
    pseudorangeM: 38_000_000.25,
    carrierPhaseCycles: null,
  });
  expect(l1p).toEqual([{ prn: 19, cn0DbHz: 50, pseudorangeM: RANGE_M + 2.25 }]);
  expect(l2p).toMatchObject([
    { prn: 19, cn0DbHz: 50.6, pseudorangeM: RANGE_M + 5.5, carrierPhaseCycles: l2Cycles },
  ]);
});

it('Bin66 does not guess the GLONASS frequency that a whole phase needs', () => {
  const data = join(
    epoch(word({ [12 + 11]: 1 })),
    array(12, { 0: packet(20_000_000, 1), 11: packet(RANGE_M + 3, 8192 * 14_000 + 17.5) }),
    array(12, { 11: packet(RANGE_M - 4, null) }),
    array(12, { 0: upperWord(1, 20_000_000), 11: upperWord(24, RANGE_M + 3) }),
  );
  expect(decoded(66, data)).toMatchObject({
    l1: [
      { prn: 1, pseudorangeM: 20_000_000 },
      {
        prn: 24,
        pCode: false,
        pseudorangeM: RANGE_M + 3,
        carrierPhaseCycles: null,
        carrierPhaseRemainderCycles: 17.5,
      },
    ],
    l2: [{ prn: 24, pCode: true, pseudorangeM: RANGE_M - 4, carrierPhaseRemainderCycles: null }],
  });
});

it("Bin36 completes the phase at the frequency of the page's signal", () => {
  const cycles = cyclesIn(RANGE_M, 1268.52) + 3;
  const data = join(
    epoch(word({ 20: 3, 24: 1, 28: 2 })),
    array(20, { 19: packet(RANGE_M, cycles) }),
    array(20, { 19: upperWord(37, RANGE_M) }),
  );
  expect(decoded(36, data)).toMatchObject({
    page: 1,
    pageCount: 3,
    signal: 'B3I',
    observations: [{ prn: 37, pseudorangeM: RANGE_M, carrierPhaseCycles: cycles }],
  });
});

it('Bin16 gathers each observation from its three arrays', () => {
  const cycles = cyclesIn(RANGE_M, 1207.14) - 700;
  const data = join(
    epoch(word({ 16: 2, 22: 1 })),
    pack('LL', word({ 8: 1, 18: 1 }), 0),
    array(16, { 3: packet(RANGE_M, cycles), 15: packet(19_500_000, 5) }),
    array(16, { 3: upperWord(26, RANGE_M, 10), 15: upperWord(8, 19_500_000) }),
    array(16, { 3: pack('H', word({ 0: 2, 4: 2 })), 15: pack('H', word({ 0: 1, 13: 1 })) }),
  );
  expect(decoded(16, data)).toMatchObject({
    page: 1,
    pageCount: 2,
    includedSignals: ['glonass G1', 'galileo E5B'],
    observations: [
      {
        system: 'galileo',
        prn: 26,
        signal: 'E5B',
        pseudorangeM: RANGE_M,
        carrierPhaseCycles: cycles,
        steadyPhaseSeconds: 10.23,
      },
      { system: 'glonass', prn: 8, glonassPCode: true, pseudorangeM: 19_500_000, carrierPhaseCycles: null },
    ],
  });
});

it('Bin96 gives no phase that the receiver marks invalid', () => {
  const observation = pack('Lldd', word({ 0: 9, 8: 122, 16: 31, 24: 2 }), -16 * 4096 * 100, RANGE_M, 5);
  expect(decoded(96, join(pack('HHd', 0, 2400, 1), array(12, { 6: observation }))).observations).toEqual([
    {
      system: 'gps',
      prn: 9,
      cn0DbHz: 50,
      pseudorangeM: RANGE_M,
      carrierPhaseM: null,
      rangeRateMps: -100,
      trackTimeSeconds: 3.1,
      longTrack: false,
      cycleSlips: 2,
    },
  ]);
});
