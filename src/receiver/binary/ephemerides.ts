// The precise orbit and clock of one satellite.
import { block } from './block.js';
import { combine, i32, sharedFields, series, spare, u8, u16, u32, type Field } from './field.js';
import { glonassStrings } from './quantities.js';

const arrival = sharedFields(() => ({
  prn: u16(0),
  spare: spare(2, 2),
  receivedTimeOfWeekSeconds: u32(4).times(6),
}));

const BIN35 = block({
  id: 35,
  summary: 'BeiDou ephemeris',
  length: 128,
  caveat:
    'The manual gives no scale, so the terms are left as the integers of the BeiDou interface document.',
  layout: () => {
    const unsigned = (element: number): Field<number> => u32(8 + 4 * element);
    const signed = (element: number): Field<number> => i32(8 + 4 * element);
    const topByteFirst = (element: number): Field<number[]> =>
      combine(
        [24, 16, 8, 0].map((bit) => unsigned(element).signedBits(bit, 8)),
        (...terms) => terms,
      );
    return {
      ...arrival(),
      towRaw: unsigned(0),
      tocRaw: unsigned(1),
      a0Raw: signed(2),
      a1Raw: signed(3),
      a2Raw: signed(4),
      toeRaw: unsigned(5),
      sqrtARaw: unsigned(6),
      eccentricityRaw: unsigned(7),
      perigeeRaw: signed(8),
      meanMotionDifferenceRaw: signed(9),
      meanAnomalyRaw: signed(10),
      ascendingNodeRaw: signed(11),
      ascendingNodeRateRaw: signed(12),
      inclinationRaw: signed(13),
      inclinationRateRaw: signed(14),
      cucRaw: signed(15),
      cusRaw: signed(16),
      crcRaw: signed(17),
      crsRaw: signed(18),
      cicRaw: signed(19),
      cisRaw: signed(20).note('The manual writes "Cir".'),
      tgd1Raw: unsigned(21).signedBits(0, 10),
      tgd2Raw: unsigned(21).signedBits(10, 10),
      week: unsigned(22),
      ionosphereAlphaRaw: topByteFirst(23),
      ionosphereBetaRaw: topByteFirst(24),
      iode: unsigned(25).bits(0, 5),
      uraIndex: unsigned(25).bits(5, 4),
      iodc: unsigned(25).bits(9, 5),
      health: unsigned(25).bits(14, 1).note('0 is healthy.'),
      spareTail: spare(112, 16),
    };
  },
});

const BIN45 = block({
  id: 45,
  summary: 'Galileo ephemeris',
  length: 128,
  caveat:
    'The section repeats the GPS subframes of Bin95, which Galileo does not have, so the words are left whole.',
  layout: () => ({ ...arrival(), words: series(8, 30, 4, u32) }),
});

const GLONASS_STRING_BITS = 85;

/** `count` bits of a GLONASS string downwards from bit `top`, numbered from 85 as its interface document does. */
function stringBits(string: number, top: number, count: number): Field<number> {
  const skipped = GLONASS_STRING_BITS - top;
  const word = u32(8 + 12 * (string - 1) + 4 * (skipped >> 5));
  const inWord = Math.min(count, 32 - (skipped % 32));
  const upper = word.bits(32 - (skipped % 32) - inWord, inWord);
  if (inWord === count) return upper;
  const rest = count - inWord;
  return combine([upper, stringBits(string, top - inWord, rest)], (high, low) => high * 2 ** rest + low);
}

/** GLONASS gives a sign and a size, not a two's complement. */
const stringTerm = (string: number, top: number, count: number, exponent: number): Field<number> =>
  combine([stringBits(string, top, 1), stringBits(string, top - 1, count - 1)], (sign, size) =>
    sign === 1 ? 0 - size : size,
  ).timesTwoTo(exponent);

const BIN65 = block({
  id: 65,
  summary: 'GLONASS ephemeris',
  length: 68,
  caveat:
    'The manual leaves the strings unparsed; they are unpacked here by the GLONASS interface document, and the terms are null unless strings 1 to 4 stand in order.',
  layout: () => {
    const isInOrder = combine(
      [1, 2, 3, 4].map((string) => stringBits(string, 84, 4)),
      (...numbers) => numbers.every((number, index) => number === index + 1),
    );
    const term = <T>(field: Field<T>): Field<T | null> => field.when(isInOrder);
    const vector = (top: number, count: number, exponent: number): Field<number[] | null> =>
      term(
        combine(
          [1, 2, 3].map((string) => stringTerm(string, top, count, exponent)),
          (...kilometres) => kilometres.map((value) => value * 1000),
        ),
      );
    return {
      prn: u8(0).note('The orbital slot.'),
      frequencyNumber: u8(1).map((tag) => tag - 8, ', minus 8'),
      spare: spare(2, 2),
      receivedTimeSeconds: u32(4),
      referenceTimeSeconds: term(stringBits(2, 76, 7).times(900)).note(
        'Of the day in Moscow, which is UTC + 3 h.',
      ),
      healthy: term(stringBits(2, 80, 1).map((bit) => bit === 0, ' = 0')),
      ageDays: term(stringBits(4, 53, 5)),
      clockCorrectionSeconds: term(stringTerm(4, 80, 22, -30)).note("τ: add it to the satellite's time."),
      relativeFrequencyOffset: term(stringTerm(3, 79, 11, -40)).note('γ.'),
      positionM: vector(35, 27, -11).note('X, Y and Z in PZ-90.'),
      velocityMps: vector(64, 24, -20),
      accelerationMps2: vector(40, 5, -30).note('By the sun and the moon.'),
      strings: glonassStrings(8, 5),
    };
  },
});

/** Where a term lies in a GPS subframe, counting from 1 as IS-GPS-200 does. */
type Place = [subframe: number, word: number, firstBit: number, bitCount: number];

const navigationWord = (subframe: number, word: number): Field<number> =>
  u32(8 + 40 * (subframe - 1) + 4 * (word - 1));

/** The 24 data bits of a word lie above its 6 parity bits, first bit highest. */
const unsignedTerm = (...[subframe, word, firstBit, bitCount]: Place): Field<number> =>
  navigationWord(subframe, word).bits(31 - firstBit - bitCount, bitCount);

const signedTerm = (...[subframe, word, firstBit, bitCount]: Place): Field<number> =>
  navigationWord(subframe, word).signedBits(31 - firstBit - bitCount, bitCount);

/** A 32-bit term, which starts in the last 8 bits of one word and fills the next. */
const longTerm = (top: typeof signedTerm, subframe: number, word: number): Field<number> =>
  combine(
    [top(subframe, word, 17, 8), unsignedTerm(subframe, word + 1, 1, 24)],
    (upper, lower) => upper * 2 ** 24 + lower,
  );

const radians = (semicircles: Field<number>, exponent: number): Field<number> =>
  semicircles.timesTwoTo(exponent).map((value) => value * Math.PI, ' × π');

const BIN95 = block({
  id: 95,
  summary: 'GPS ephemeris',
  length: 128,
  caveat: 'The manual leaves the subframes unparsed; they are unpacked here by the GPS signal specification.',
  layout: () => {
    const iode = unsignedTerm(2, 3, 1, 8);
    const iodc = combine(
      [unsignedTerm(1, 3, 23, 2), unsignedTerm(1, 8, 1, 8)],
      (upper, lower) => upper * 256 + lower,
    );
    return {
      ...arrival(),
      weekModulo1024: unsignedTerm(1, 3, 1, 10),
      l2Codes: unsignedTerm(1, 3, 11, 2),
      uraIndex: unsignedTerm(1, 3, 13, 4),
      health: unsignedTerm(1, 3, 17, 6).note('0 is healthy.'),
      iodc,
      iode,
      consistent: combine(
        [iodc, iode, unsignedTerm(3, 10, 1, 8)],
        (clock, second, third) => clock % 256 === second && second === third,
      ).note('The three subframes are of one issue.'),
      groupDelaySeconds: signedTerm(1, 7, 17, 8).timesTwoTo(-31),
      tocSeconds: unsignedTerm(1, 8, 9, 16).times(16),
      af0Seconds: signedTerm(1, 10, 1, 22).timesTwoTo(-31),
      af1Sps: signedTerm(1, 9, 9, 16).timesTwoTo(-43),
      af2Sps2: signedTerm(1, 9, 1, 8).timesTwoTo(-55),
      toeSeconds: unsignedTerm(2, 10, 1, 16).times(16),
      longFitInterval: unsignedTerm(2, 10, 17, 1).map(Boolean),
      sqrtASqrtM: longTerm(unsignedTerm, 2, 8).timesTwoTo(-19).note('√A, in √m.'),
      eccentricity: longTerm(unsignedTerm, 2, 6).timesTwoTo(-33),
      meanAnomalyRad: radians(longTerm(signedTerm, 2, 4), -31),
      meanMotionDifferenceRadps: radians(signedTerm(2, 4, 1, 16), -43),
      perigeeRad: radians(longTerm(signedTerm, 3, 7), -31),
      inclinationRad: radians(longTerm(signedTerm, 3, 5), -31),
      inclinationRateRadps: radians(signedTerm(3, 10, 9, 14), -43),
      ascendingNodeRad: radians(longTerm(signedTerm, 3, 3), -31),
      ascendingNodeRateRadps: radians(signedTerm(3, 9, 1, 24), -43),
      cucRad: signedTerm(2, 6, 1, 16).timesTwoTo(-29),
      cusRad: signedTerm(2, 8, 1, 16).timesTwoTo(-29),
      crcM: signedTerm(3, 7, 1, 16).timesTwoTo(-5),
      crsM: signedTerm(2, 3, 9, 16).timesTwoTo(-5),
      cicRad: signedTerm(3, 3, 1, 16).timesTwoTo(-29),
      cisRad: signedTerm(3, 5, 1, 16).timesTwoTo(-29),
      words: series(8, 30, 4, (at) => u32(at).bits(0, 30)).note('Subframes 1 to 3 as sent.'),
    };
  },
});

export const EPHEMERIS_BLOCKS = [BIN35, BIN45, BIN65, BIN95] as const;
