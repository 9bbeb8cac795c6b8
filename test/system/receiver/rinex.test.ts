import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReceiverParser } from '../../../src/receiver/framing/parser.js';
import type { ReceiverMessage } from '../../../src/receiver/message.js';
import { array, join, type Message, pack, packet, upperWord, zeros } from '../../receiver/binary/blocks.js';
import { LIGHT_MPS } from '../../receiver/binary/geometry.js';
import { binaryFrame } from '../../support/bytes.js';
import { capturePath, captures, describeWith, program } from '../../support/needs.js';
import { convbin } from '../../support/rinex.js';

const CONVBIN = program('convbin', 'rtklib');
const L1_HZ = 1575.42e6;
const L2_HZ = 1227.6e6;
const WEEK = 2318;

function blocksIn<Id extends number>(bytes: Uint8Array, id: Id) {
  const messages: ReceiverMessage[] = [];
  const parser = new ReceiverParser({ onMessage: (message) => void messages.push(message) });
  parser.push(bytes);
  parser.end();
  return messages.filter(({ type }) => type === `Bin${id}`) as Message<Id>[];
}

const gpsTimeMs = (week: number, seconds: number) =>
  Date.UTC(1980, 0, 6) + Math.round((week * 604_800 + seconds) * 1000);
const named = (letter: string, prn: number) => `${letter}${String(prn % 100).padStart(2, '0')}`;
const nameOf = ({ prn }: { prn: number }) => named(prn >= 120 ? 'S' : 'G', prn);

/** RINEX has three decimals for a measurement. */
const expectNear = (ours: number | null, theirs: number, what: string, limit = 0.00051) =>
  expect(Math.abs((ours ?? NaN) - theirs), `${what}: ${ours} against ${theirs}`).toBeLessThanOrEqual(limit);

/** RINEX has twelve digits for a term of an ephemeris. */
function expectTerms(ours: (number | null)[], theirs: number[], satellite: string) {
  for (const [index, term] of ours.entries())
    if (term !== null) expectNear(term, theirs[index], `${satellite} term ${index}`, Math.abs(term) * 1e-11);
}

describeWith([CONVBIN, captures], "a real Crescent's raw data, against RTKLIB", () => {
  const capture = () => readFileSync(capturePath('receiver/hemisphere/cres_20080526.bin'));

  it('has the same ranges, phases, Doppler and signal strengths in all 312 epochs', () => {
    const { epochs } = convbin(capture());
    const blocks = blocksIn(capture(), 96);
    expect([epochs.length, blocks.length]).toEqual([312, 312]);
    for (const [index, { gpsWeek, timeOfWeekSeconds, observations }] of blocks.entries()) {
      const { unixMs, satellites } = epochs[index];
      expect(gpsTimeMs(gpsWeek, timeOfWeekSeconds)).toBe(unixMs);
      expect(observations.map(nameOf).sort()).toEqual(Object.keys(satellites).sort());
      for (const ours of observations) {
        const { C1C, L1C, D1C, S1C } = satellites[nameOf(ours)];
        const what = `epoch ${index}, ${nameOf(ours)}`;
        expectNear(ours.pseudorangeM, C1C, what);
        if (L1C === undefined) expect(ours.carrierPhaseM, what).toBeNull();
        else expectNear((ours.carrierPhaseM! * L1_HZ) / LIGHT_MPS, L1C, what);
        // RTKLIB rounds a negative rate towards zero, which costs it one count of 0.0013 Hz.
        expectNear((-ours.rangeRateMps * L1_HZ) / LIGHT_MPS, D1C, what, 0.002);
        expectNear(ours.cn0DbHz, S1C, what, 0.051);
      }
    }
  });

  it('has the same GPS ephemerides', () => {
    const { ephemerides } = convbin(capture());
    const blocks = blocksIn(capture(), 95);
    expect(blocks).toHaveLength(9);
    for (const e of blocks) {
      const { terms, unixMs } = ephemerides.find(({ satellite }) => satellite === nameOf(e))!;
      expect(gpsTimeMs(1024 + e.weekModulo1024, e.tocSeconds)).toBe(unixMs);
      const rows = [
        [e.af0Seconds, e.af1Sps, e.af2Sps2],
        [e.iode, e.crsM, e.meanMotionDifferenceRadps, e.meanAnomalyRad],
        [e.cucRad, e.eccentricity, e.cusRad, e.sqrtASqrtM],
        [e.toeSeconds, e.cicRad, e.ascendingNodeRad, e.cisRad],
        [e.inclinationRad, e.crcM, e.perigeeRad, e.ascendingNodeRateRadps],
        [e.inclinationRateRadps, e.l2Codes, 1024 + e.weekModulo1024, null],
        [null, e.health, e.groupDelaySeconds, e.iodc],
      ];
      expectTerms(rows.flat(), terms, nameOf(e));
    }
  });

  it('has the same SBAS ephemerides', () => {
    const { ephemerides } = convbin(capture());
    const blocks = blocksIn(capture(), 93);
    const ours = (e: Message<93>) => [
      ...[e.clockOffsetSeconds, e.clockDriftSps, null],
      ...[e.xM, e.velocityXMps, e.accelerationXMps2].map((metres) => metres / 1000),
      null,
      ...[e.yM, e.velocityYMps, e.accelerationYMps2].map((metres) => metres / 1000),
      null,
      ...[e.zM, e.velocityZMps, e.accelerationZMps2].map((metres) => metres / 1000),
    ];
    // RTKLIB passes over Bin93, and takes these from the broadcast messages in Bin80.
    const theirs = ephemerides.filter(({ satellite }) => satellite.startsWith('S'));
    expect(theirs.length).toBeGreaterThan(1);
    for (const { satellite, terms } of theirs) {
      const same = blocks.find((e) => nameOf(e) === satellite && Math.abs(e.xM - terms[3] * 1000) < 0.01);
      expect(same, satellite).toBeDefined();
      expectTerms(ours(same!), terms, satellite);
    }
  });
});

describeWith([CONVBIN], 'made-up blocks, against RTKLIB', () => {
  const epoch = (second: number) => pack('dHHL', 302_400 + second, WEEK, 0, 0);
  /** Every other range lies next to a multiple of 256 m, where the second signal's upper bits differ. */
  const signals = fc.sample(
    fc.record({
      rangeM: fc
        .tuple(
          fc.integer({ min: 75_000, max: 100_000 }),
          fc.oneof(fc.integer({ min: -512, max: 512 }), fc.nat(65_535)),
        )
        .map(([upper, rest]) => upper * 256 + rest / 256),
      secondM: fc.integer({ min: -5000, max: 5000 }).map((count) => count / 256),
      aheadCycles: fc.integer({ min: -1023 * 1024, max: 1023 * 1024 }).map((count) => count / 1024),
      recedingHz: fc.integer({ min: -5000 * 512, max: 5000 * 512 }).map((count) => count / 512),
      power: fc.integer({ min: 20, max: 4095 }),
    }),
    { seed: 76, numRuns: 120, unbiased: true },
  );
  type Signal = (typeof signals)[number];
  const phaseOf = (rangeM: number, hertz: number, { aheadCycles }: Signal) =>
    Math.round((rangeM * hertz) / LIGHT_MPS) + aheadCycles;
  const packetOf = (rangeM: number, hertz: number, signal: Signal) =>
    packet(rangeM, phaseOf(rangeM, hertz, signal), signal);
  const epochs = Array.from({ length: 10 }, (_, second) => signals.slice(12 * second, 12 * second + 12));

  /** A GLONASS string: its number, then terms of so many bits with a sign and a size. Bit 85 comes first. */
  function glonassString(number: number, ...terms: [bits: number, value: number][]) {
    const text = [[5, number], ...terms]
      .map(([bits, value]) => (value < 0 ? 2 ** (bits - 1) - value : value).toString(2).padStart(bits, '0'))
      .join('');
    return pack(
      'LLL',
      ...text
        .padEnd(96, '0')
        .match(/.{32}/g)!
        .map((bits) => parseInt(bits, 2)),
    );
  }
  const frequencyOf = (slot: number) => slot - 8;
  function bin65(slot: number) {
    const sign = slot % 2 === 0 ? 1 : -1;
    const axis = (seed: number): [number, number][] => [
      [24, sign * 234_567 * seed],
      [5, -sign * seed],
      [27, sign * (seed % 2 ? 1 : -1) * (3_456_789 * seed + slot)],
    ];
    const strings = [
      glonassString(1, [4, 0], [5, 14], [6, 59], [1, 1], ...axis(slot)),
      glonassString(2, [3, slot === 5 ? 4 : 0], [1, 0], [7, 61], [5, 0], ...axis(slot + 1)),
      glonassString(3, [1, 0], [11, sign * 77 * slot], [4, 0], ...axis(slot + 2)),
      glonassString(
        4,
        [22, -sign * 123_457 * slot],
        [5, 0],
        [5, slot + 9],
        [19, 0],
        [3, 0],
        [11, 164],
        [5, slot],
        [2, 1],
      ),
      glonassString(5),
    ];
    return binaryFrame(65, join(pack('BBHL', slot, frequencyOf(slot) + 8, 0, 0), ...strings));
  }
  const bin66 = (row: Signal[], second: number) =>
    binaryFrame(
      66,
      join(
        epoch(second),
        ...row.map((signal, index) =>
          packetOf(signal.rangeM, 1602e6 + 562_500 * frequencyOf(index + 1), signal),
        ),
        ...row.map((signal, index) =>
          packetOf(signal.rangeM + signal.secondM, 1246e6 + 437_500 * frequencyOf(index + 1), signal),
        ),
        ...row.map(({ rangeM }, index) => upperWord(index + 1, rangeM)),
      ),
    );
  const bin76 = (row: Signal[], second: number) =>
    binaryFrame(
      76,
      join(
        epoch(second),
        ...row.map((signal) => packetOf(signal.rangeM + signal.secondM, L2_HZ, signal)),
        array(
          15,
          row.map((signal) => packetOf(signal.rangeM, L1_HZ, signal)),
        ),
        array(
          15,
          row.map(({ rangeM }, index) => upperWord(index + 1, rangeM)),
        ),
        zeros(48),
      ),
    );
  const SLOTS = Array.from({ length: 12 }, (_, index) => index + 1);
  // RTKLIB dates an ephemeris by the epoch before it, and writes an epoch at its Bin66.
  const log = () =>
    join(
      bin76(epochs[0], -1),
      bin66(epochs[0], -1),
      ...SLOTS.map(bin65),
      ...epochs.flatMap((row, second) => [bin76(row, second), bin66(row, second)]),
    );

  it('Bin76 has the same ranges, whole phases, Doppler and signal strengths on L1 and L2', () => {
    const theirs = convbin(log(), '2024/06/12 12:00:00').epochs;
    let compared = 0;
    for (const { timeOfWeekSeconds, l1ca, l2p } of blocksIn(log(), 76).slice(1)) {
      const { satellites } = theirs.find(({ unixMs }) => unixMs === gpsTimeMs(WEEK, timeOfWeekSeconds))!;
      for (const [band, observations] of [
        ['1C', l1ca],
        ['2P', l2p],
      ] as const) {
        for (const ours of observations) {
          const values = satellites[nameOf(ours)];
          const what = `${timeOfWeekSeconds} ${nameOf(ours)} ${band}`;
          expectNear(ours.pseudorangeM, values[`C${band}`], what);
          expectNear(ours.carrierPhaseCycles, values[`L${band}`], what);
          expectNear(ours.dopplerHz, values[`D${band}`], what, 0.001);
          expectNear(ours.cn0DbHz, values[`S${band}`], what, 0.051);
          compared++;
        }
      }
    }
    expect(compared).toBe(10 * 24);
  });

  it('Bin66 has the same ranges, phases within their span, Doppler and signal strengths on L1 and L2', () => {
    const theirs = convbin(log(), '2024/06/12 12:00:00').epochs;
    let compared = 0;
    for (const { timeOfWeekSeconds, l1, l2 } of blocksIn(log(), 66).slice(1)) {
      const { satellites } = theirs.find(({ unixMs }) => unixMs === gpsTimeMs(WEEK, timeOfWeekSeconds))!;
      for (const [band, observations] of [
        ['1C', l1],
        ['2P', l2],
      ] as const) {
        for (const ours of observations) {
          const values = satellites[named('R', ours.prn)];
          const what = `${timeOfWeekSeconds} R${ours.prn} ${band}`;
          expectNear(ours.pseudorangeM, values[`C${band}`], what);
          expectNear(ours.carrierPhaseRemainderCycles, values[`L${band}`] % 8192, what);
          expectNear(ours.dopplerHz, values[`D${band}`], what, 0.001);
          // The manual gives the larger factor to GPS L2 alone; RTKLIB uses it for GLONASS L2 too.
          const offsetDb = band === '2P' ? 10 * Math.log10(0.1164 / 0.1024) : 0;
          expectNear(ours.cn0DbHz, values[`S${band}`] - offsetDb, what, 0.051);
          compared++;
        }
      }
    }
    expect(compared).toBe(10 * 24);
  });

  it('Bin65 has the same ephemerides', () => {
    const { ephemerides } = convbin(log());
    expect(ephemerides).toHaveLength(12);
    for (const [index, e] of blocksIn(log(), 65).entries()) {
      const { satellite, unixMs, terms } = ephemerides[index];
      const axis = (at: number) =>
        [e.positionM!, e.velocityMps!, e.accelerationMps2!].map((vector) => vector[at] / 1000);
      expect([named('R', e.prn), e.referenceTimeSeconds, e.healthy]).toEqual([
        satellite,
        (unixMs / 1000 + 3 * 3600) % 86_400,
        terms[6] === 0,
      ]);
      expectTerms(
        [
          -e.clockCorrectionSeconds!,
          e.relativeFrequencyOffset,
          null,
          ...axis(0),
          null,
          ...axis(1),
          e.frequencyNumber,
          ...axis(2),
          e.ageDays,
        ],
        terms,
        satellite,
      );
    }
  });
});
