// The coarse orbits that tell a receiver where to look.
import { block } from './block.js';
import { i16, i32, sharedFields, list, series, spare, u8, type Field } from './field.js';
import { glonassStrings, skyPosition, validFlag } from './quantities.js';

const word = (index: number): Field<number> => i32(4 + 4 * index);

const almanacWords = sharedFields(() => ({
  prn: u8(0),
  spare: spare(1, 3),
  words: series(4, 12, 4, i32),
}));

/** The terms that GPS, QZSS and BeiDou keep in the same words. */
const commonTerms = sharedFields(() => ({
  ...almanacWords(),
  week: word(9),
  toaRaw: word(0),
  eccentricityRaw: word(2),
  perigeeRaw: word(3),
  meanAnomalyRaw: word(4),
}));

const caveat =
  'The manual gives no scale, and the names of several words are illegible in its text. ' +
  'The named terms are left as integers, and `words` has them all.';

const BIN22 = block({
  id: 22,
  summary: 'QZSS almanac',
  length: 52,
  caveat,
  layout: () => ({ ...commonTerms(), health: word(8) }),
});

const BIN32 = block({
  id: 32,
  summary: 'BeiDou almanac',
  length: 52,
  caveat,
  layout: () => ({
    ...commonTerms(),
    a0Raw: word(8).signedBits(20, 11),
    a1Raw: word(8).signedBits(9, 11),
    health: word(8).bits(0, 9),
  }),
});

const BIN42 = block({
  id: 42,
  summary: 'Galileo almanac',
  length: 52,
  caveat,
  layout: () => ({
    ...almanacWords(),
    week: word(0),
    toaRaw: word(1),
    eccentricityRaw: word(3),
    perigeeRaw: word(7),
    meanAnomalyRaw: word(8),
    af0Raw: word(9),
    af1Raw: word(10),
    health: word(11).note('Two bits each for E5a, E5b and E1-B.'),
  }),
});

const BIN62 = block({
  id: 62,
  summary: 'GLONASS almanac',
  length: 40,
  layout: () => ({
    prn: u8(0).note('The orbital slot.'),
    proprietaryTag: u8(1),
    spare: spare(2, 2),
    strings: glonassStrings(4, 3).note("The satellite's two almanac strings, then string 5."),
  }),
});

const BIN92 = block({
  id: 92,
  summary: 'GPS almanac',
  length: 52,
  caveat: `${caveat} The section is headed "QPS"; the C header says GPS.`,
  layout: BIN22.layout,
});

const BIN98 = block({
  id: 98,
  summary: 'Where the almanac puts eight GPS satellites',
  length: 68,
  layout: () => ({
    satellites: list(8, (index) => {
      const at = 8 * index;
      return {
        layout: {
          prn: u8(at + 3).map((satelliteIndex) => satelliteIndex + 1, ', plus 1'),
          expectedDopplerHz: i16(at),
          almanacUpdates: u8(at + 2),
          almanacValid: validFlag(at + 4),
          almanacHealth: u8(at + 5).note('0 is healthy.'),
          ...skyPosition(at + 6),
        },
      };
    }),
    lastAlmanacIndex: u8(64),
    ionosphereValid: validFlag(65),
    spare: spare(66, 2),
  }),
});

export const ALMANAC_BLOCKS = [BIN22, BIN32, BIN42, BIN62, BIN92, BIN98] as const;
