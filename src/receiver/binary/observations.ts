// Raw code and carrier measurements.
import { block } from './block.js';
import { combine, constant, f64, sharedFields, list, spare, u8, u16, u32, type Field } from './field.js';
import { carrierToNoise, exactTimeOfWeek, paging, type Fields } from './quantities.js';
import { gpsOrSbas, includedSignals, signalIdentity, signalName } from './signals.js';

const SPEED_OF_LIGHT_MPS = 299_792_458;
const CODE_SPAN_M = 256;
const PHASE_SPAN_CYCLES = 8192;

/** G1 and G2 are missing: each GLONASS satellite has its own frequency, which these blocks do not give. */
const CARRIER_MHZ: Readonly<Record<string, number>> = {
  L1CA: 1575.42,
  L1C: 1575.42,
  E1BC: 1575.42,
  B1BOC: 1575.42,
  L2P: 1227.6,
  L2C: 1227.6,
  L5: 1176.45,
  E5A: 1176.45,
  B2A: 1176.45,
  E5B: 1207.14,
  B2I: 1207.14,
  B2B: 1207.14,
  E6: 1278.75,
  LEX: 1278.75,
  ALTBOC: 1191.795,
  ACEBOC: 1191.795,
  B1I: 1561.098,
  B3I: 1268.52,
  B3C: 1268.52,
  G1OC: 1600.995,
  G2OC: 1248.06,
  G3OC: 1202.025,
};

/** The number nearest to `reference` that leaves `remainder` when divided by `span`. */
function nearest(reference: number, remainder: number, span: number): number {
  return remainder + span * Math.round((reference - remainder) / span);
}

const codeRemainder = (at: number): Field<number> => u32(at).bits(0, 16).over(256);

/** A pseudorange whose upper bits are in the word at `upperAt`. */
const wholeRange = (packetAt: number, upperAt: number): Field<number> =>
  combine(
    [u32(upperAt).bits(13, 19), codeRemainder(packetAt + 8)],
    (upper, rest) => upper * CODE_SPAN_M + rest,
  );

/** A pseudorange of which only the lower bits are sent, since it lies within 128 m of another. */
const rangeNear = (reference: Field<number>, remainderAt: number): Field<number> =>
  combine([reference, codeRemainder(remainderAt)], (rangeM, rest) => nearest(rangeM, rest, CODE_SPAN_M));

const P_CODE_GAIN = 0.1164;

const trackTime = (word: Field<number>): Field<number> =>
  word.bits(16, 8).over(10).note('Stops at 25.5; `longTrack` then tells that it is longer.');

interface Measurement {
  cn0DbHz: number | null;
  pseudorangeM: number;
  carrierPhaseCycles: number | null;
  carrierPhaseRemainderCycles: number | null;
  dopplerHz: number;
  halfCycleWarning: boolean;
  trackTimeSeconds: number;
  longTrack: boolean;
  cycleSlips: number;
}

/** The 12-byte observation packet of Bin16, Bin36, Bin66 and Bin76. */
function measurement(
  at: number,
  signal: Field<string | null>,
  pseudorangeM: Field<number>,
): Fields<Measurement> {
  const power = u32(at).bits(0, 12);
  const remainder = combine(
    [u32(at + 4).bits(25, 7), u32(at + 8).bits(16, 16)],
    (upper, lower) => upper * 64 + lower / 1024,
  ).when(u32(at + 4).flag(0));
  return {
    cn0DbHz: combine(
      [carrierToNoise(power, 0.1024), carrierToNoise(power, P_CODE_GAIN), signal],
      (usual, pCode, name) => (name === 'L2P' ? pCode : usual),
    ).note(`10 log10(0.1024 × value) + 30, with ${P_CODE_GAIN} for L2P.`),
    pseudorangeM,
    carrierPhaseCycles: combine([remainder, pseudorangeM, signal], (cycles, rangeM, name) => {
      const carrierMhz = CARRIER_MHZ[name ?? ''];
      if (cycles === null || carrierMhz === undefined) return null;
      return nearest((rangeM * carrierMhz * 1e6) / SPEED_OF_LIGHT_MPS, cycles, PHASE_SPAN_CYCLES);
    }).note('Completed from the pseudorange. Null when invalid, and for GLONASS G1 and G2.'),
    carrierPhaseRemainderCycles: remainder.note(`As sent, modulo ${PHASE_SPAN_CYCLES}; null when invalid.`),
    dopplerHz: combine([u32(at + 4).bits(1, 23), u32(at + 4).flag(24)], (size, isApproaching) =>
      isApproaching ? size / 512 : 0 - size / 512,
    ).note('Positive for an approaching satellite, as in RINEX. The block has the opposite sign.'),
    halfCycleWarning: u32(at)
      .bits(12, 3)
      .map((warnings) => warnings !== 0),
    trackTimeSeconds: trackTime(u32(at)),
    longTrack: u32(at).flag(15),
    cycleSlips: u32(at).bits(24, 8).note('Wraps after 255.'),
  };
}

/** A packet that is all zeros holds no measurement. */
const packetFilled = (at: number): Field<number> =>
  combine([u32(at), u32(at + 4), u32(at + 8)], (first, second, third) => first | second | third);

const both = (first: Field<number>, second: Field<number>): Field<number> =>
  combine([first, second], (a, b) => a && b);

const epoch = sharedFields(() => ({
  gpsWeek: u16(8),
  timeOfWeekSeconds: exactTimeOfWeek(0),
  spare: spare(10, 2),
}));

const GLONASS_PHASE_CAVEAT =
  'A GLONASS carrier phase cannot be completed without the frequency number, which is in Bin65.';

const BIN16 = block({
  id: 16,
  summary: 'Code and carrier phase of every signal, in pages',
  length: 312,
  caveat: `The table lacks the name and size of the last array; the C structure has them. ${GLONASS_PHASE_CAVEAT}`,
  layout: () => ({
    ...epoch(),
    ...paging(12),
    includedSignals: includedSignals(16),
    observations: list(16, (index) => {
      const at = 24 + 12 * index;
      const upperAt = 216 + 4 * index;
      const identity = signalIdentity(u8(upperAt), 280 + 2 * index);
      return {
        filledBy: both(u8(upperAt), packetFilled(at)),
        layout: {
          ...identity,
          ...measurement(at, identity.signal, wholeRange(at, upperAt)),
          steadyPhaseSeconds: u32(upperAt)
            .bits(8, 5)
            .map((exponent) => (2 ** exponent - 1) / 100)
            .note('(2^value - 1) / 100: roughly the time since the phase last slipped or was stressed.'),
        },
      };
    }),
  }),
});

const BIN36 = block({
  id: 36,
  summary: 'BeiDou code and carrier phase, one signal to a page',
  length: 336,
  caveat: 'The table gives the time 2 bytes; it is a double of 8.',
  layout: () => {
    const signalId = u32(12).bits(28, 4);
    const signal = signalId.map((id) => signalName('beidou', id));
    return {
      ...epoch(),
      page: u32(12).bits(24, 4),
      pageCount: u32(12).bits(20, 4),
      signalId,
      signal: signal.note('Such as `B1I`.'),
      observations: list(20, (index) => {
        const at = 16 + 12 * index;
        const upperAt = 256 + 4 * index;
        return {
          filledBy: both(u8(upperAt), packetFilled(at)),
          layout: { prn: u8(upperAt), ...measurement(at, signal, wholeRange(at, upperAt)) },
        };
      }),
    };
  },
});

const BIN66 = block({
  id: 66,
  summary: 'GLONASS L1 and L2 code and carrier phase',
  length: 352,
  caveat: `The section calls the word at offset 12 a spare; the C header, which is followed, has P-code flags there. ${GLONASS_PHASE_CAVEAT}`,
  layout: () => {
    const band = sharedFields((channel: number) => {
      const index = channel % 12;
      const at = 16 + 12 * channel;
      const upperAt = 304 + 4 * index;
      const l1RangeM = wholeRange(16 + 12 * index, upperAt);
      return {
        prn: u8(upperAt).note('The orbital slot.'),
        pCode: u32(12).flag(channel),
        ...measurement(at, constant(null), channel < 12 ? l1RangeM : rangeNear(l1RangeM, at + 8)),
      };
    });
    const hasL1 = (index: number): Field<number> => both(u8(304 + 4 * index), packetFilled(16 + 12 * index));
    return {
      ...epoch(),
      l1: list(12, (index) => ({ filledBy: hasL1(index), layout: band(index) })),
      l2: list(12, (index) => ({
        filledBy: both(hasL1(index), packetFilled(160 + 12 * index)),
        layout: band(12 + index),
      })),
    };
  },
});

const BIN76 = block({
  id: 76,
  summary: 'GPS L1 and L2, and SBAS, code and carrier phase',
  length: 448,
  layout: () => {
    const prn = (index: number): Field<number> => u8(340 + 4 * index);
    const hasCa = (index: number): Field<number> => both(prn(index), packetFilled(160 + 12 * index));
    const caRangeM = (index: number): Field<number> => wholeRange(160 + 12 * index, 340 + 4 * index);
    return {
      ...epoch(),
      spareWord: spare(12, 4),
      l1ca: list(15, (index) => ({
        filledBy: hasCa(index),
        layout: {
          ...gpsOrSbas(prn(index)),
          ...measurement(160 + 12 * index, constant('L1CA'), caRangeM(index)),
        },
      })),
      l1p: list(12, (index) => {
        const at = 400 + 4 * index;
        const power = u32(at).bits(16, 12);
        return {
          filledBy: both(hasCa(index), power),
          layout: {
            prn: prn(index),
            cn0DbHz: carrierToNoise(power, P_CODE_GAIN),
            pseudorangeM: rangeNear(caRangeM(index), at),
          },
        };
      }),
      l2p: list(12, (index) => {
        const at = 16 + 12 * index;
        return {
          filledBy: both(hasCa(index), packetFilled(at)),
          layout: {
            prn: prn(index),
            ...measurement(at, constant('L2P'), rangeNear(caRangeM(index), at + 8)),
          },
        };
      }),
    };
  },
});

const BIN96 = block({
  id: 96,
  summary: 'GPS and SBAS L1 code and carrier phase',
  length: 300,
  caveat:
    'What the manual calls Doppler is, on a real receiver, a range rate: positive for a receding satellite.',
  layout: () => ({
    spare: spare(0, 2),
    gpsWeek: u16(2),
    timeOfWeekSeconds: exactTimeOfWeek(4),
    observations: list(12, (index) => {
      const at = 12 + 24 * index;
      return {
        filledBy: u8(at),
        layout: {
          ...gpsOrSbas(u8(at)),
          cn0DbHz: carrierToNoise(u8(at + 1), 0.8192),
          pseudorangeM: f64(at + 8),
          carrierPhaseM: f64(at + 16)
            .when(u32(at + 4).flag(0))
            .note('Null when invalid.'),
          rangeRateMps: u32(at + 4)
            .signedBits(4, 28)
            .over(4096),
          trackTimeSeconds: trackTime(u32(at)),
          longTrack: u32(at + 4).flag(1),
          cycleSlips: u8(at + 3).note('Wraps after 255.'),
        },
      };
    }),
  }),
});

export const OBSERVATION_BLOCKS = [BIN16, BIN36, BIN66, BIN76, BIN96] as const;
