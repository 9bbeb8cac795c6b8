// What the tracking channels, and the processor behind them, are doing.
import { block } from './block.js';
import { constant, i8, i16, i32, sharedFields, list, spare, u8, u16, u32, type Field } from './field.js';
import {
  carrierToNoise,
  leapSeconds,
  paging,
  roundedTimeOfWeek,
  secondsOfWeek,
  skyPosition,
  validFlag,
  type Fields,
} from './quantities.js';
import { glonassSlot, gpsOrSbas, gpsPrnMask, includedSignals, signalIdentity } from './signals.js';

/** The code lock indicator's gain over the noise floor: 4096 / 80000. */
const codeLockStrength = (at: number): Field<number | null> => carrierToNoise(u16(at), 0.0512);

const codeLock = (at: number): Field<boolean> => u8(at).flag(0).note('Code lock.');

const FIX_MODES = ['noTime', 'noFix', 'fix2d', 'fix3d'] as const;

function fixStatus(
  at: number,
): Fields<{ fixMode: (typeof FIX_MODES)[number] | number; differential: boolean }> {
  return {
    fixMode: u8(at).bits(0, 3).named(FIX_MODES),
    differential: u8(at).map((mode) => (mode & 0x88) !== 0, ' bit 3 or 7'),
  };
}

type OrbitFlag =
  `ephemeris${'TimedOut' | 'Valid' | 'Healthy'}` | `almanac${'Valid' | 'Healthy'}` | 'nonexistent';

function orbitFlags(at: number): Fields<Record<OrbitFlag, boolean>> {
  return {
    ephemerisTimedOut: u8(at).flag(0),
    ephemerisValid: u8(at).flag(1),
    ephemerisHealthy: u8(at).flag(2),
    almanacValid: u8(at).flag(4),
    almanacHealthy: u8(at).flag(5),
    nonexistent: u8(at).flag(7),
  };
}

const l1Channel = sharedFields((at: number) => ({
  ...gpsOrSbas(u8(at + 1)),
  channel: u8(at),
  tracked: codeLock(at + 2),
  statusBits: u8(at + 2),
  lastSubframe: u8(at + 3),
  ephemerisValid: validFlag(at + 4),
  ephemerisHealth: u8(at + 5).note('0 is healthy.'),
  almanacValid: validFlag(at + 6),
  almanacHealth: u8(at + 7).note('0 is healthy.'),
  ...skyPosition(at + 8),
  uraIndex: u8(at + 10),
  spare: spare(at + 11, 1),
  cn0DbHz: codeLockStrength(at + 12),
  correctionM: i16(at + 14).over(100),
  residualM: i16(at + 16).over(10),
  velocityResidualMps: i16(at + 18).over(10),
  expectedDopplerHz: i16(at + 20),
  ncoHz: i16(at + 22),
}));

const STATUS_CAVEAT =
  'The manual does not number the bits of `statusBits`; only the first, code lock, is named.';
const STRENGTH_CAVEAT = 'It gives no scale for signal strength, so that of Bin99 is used.';

const BIN19 = block({
  id: 19,
  summary: 'Tracking of every signal, in pages',
  length: 376,
  caveat: `${STATUS_CAVEAT} ${STRENGTH_CAVEAT} Its table omits the clock error, without which the length is 2 bytes short.`,
  layout: () => ({
    gpsWeek: u16(4),
    timeOfWeekSeconds: secondsOfWeek(i32(0)),
    ...fixStatus(6),
    leapSeconds: leapSeconds(i8(7)),
    ...paging(8),
    includedSignals: includedSignals(12),
    clockErrorHz: i16(20),
    spare: spare(22, 2),
    signals: list(16, (index) => {
      const at = 24 + 20 * index;
      return {
        filledBy: u8(at),
        layout: {
          ...signalIdentity(u8(at), 344 + 2 * index),
          ...orbitFlags(at + 1),
          tracked: codeLock(at + 2),
          statusBits: u8(at + 2),
          ...skyPosition(at + 3),
          lastMessage: u8(at + 5),
          cycleSlips: u8(at + 6),
          enabled: u8(at + 7).flag(0),
          used: u8(at + 7).flag(1),
          cn0DbHz: codeLockStrength(at + 8),
          correctionM: i16(at + 10).over(100),
          expectedDopplerHz: i16(at + 12),
          ncoHz: i16(at + 14),
          residualM: i16(at + 16).over(1000),
          allocationType: u16(at + 18),
        },
      };
    }),
  }),
});

const BIN69 = block({
  id: 69,
  summary: 'GLONASS L1 and L2 tracking',
  length: 300,
  caveat: `${STATUS_CAVEAT} ${STRENGTH_CAVEAT} It does not say what tells the two residuals apart.`,
  layout: () => ({
    gpsWeek: u16(296),
    timeOfWeekSeconds: secondsOfWeek(i32(0)),
    satellites: list(12, (index) => {
      const at = 8 + 24 * index;
      return {
        filledBy: u8(at),
        layout: {
          system: constant('glonass'),
          prn: u8(at).map(glonassSlot).note('The orbital slot; null while only the frequency is known.'),
          frequencyNumber: u8(at)
            .map((value) => (glonassSlot(value) === null ? (value & 0x7f) - 8 : null))
            .note('Null once the slot is known.'),
          ...orbitFlags(at + 1),
          tracked: codeLock(at + 2),
          used: u16(4).flag(index),
          statusBits: u8(at + 2),
          l2Tracked: codeLock(at + 3),
          l2Used: u16(6).flag(index),
          l2StatusBits: u8(at + 3),
          ...skyPosition(at + 4),
          lastMessage: u8(at + 6),
          cycleSlips: u8(at + 7),
          cn0DbHz: codeLockStrength(at + 8),
          l2Cn0DbHz: codeLockStrength(at + 10),
          correctionM: i16(at + 12).over(100),
          expectedDopplerHz: i16(at + 14),
          ncoHz: i16(at + 16),
          l2NcoHz: i16(at + 18),
          residualM: i16(at + 20).over(1000),
          secondResidualM: i16(at + 22).over(1000),
        },
      };
    }),
    spare: spare(298, 2),
  }),
});

const BIN89 = block({
  id: 89,
  summary: 'SBAS tracking',
  length: 80,
  caveat: STATUS_CAVEAT,
  layout: () => ({
    timeOfWeekSeconds: secondsOfWeek(i32(0)),
    spare: spare(6, 2),
    satellites: list(3, (index) => {
      const at = 8 + 24 * index;
      return {
        filledBy: u8(at + 1),
        layout: { ...l1Channel(at), tracked: u8(4).flag(index), used: u8(5).flag(index) },
      };
    }),
  }),
});

const BIN97 = block({
  id: 97,
  summary: 'Processor statistics',
  length: 28,
  layout: () => ({
    cpuFactor: u32(0),
    idleCpuPercent: u32(0)
      .times(450e-6)
      .map((percent) => (percent <= 100 ? percent : null))
      .note('Means nothing on a Crescent; null above 100.'),
    missedSubframes: u16(4),
    mostSubframesPending: u16(6),
    missedAccumulations: u16(8),
    missedMeasurements: u16(10),
    spare: spare(12, 16),
  }),
});

const BIN99 = block({
  id: 99,
  summary: 'GPS and SBAS L1 tracking',
  length: 304,
  caveat: `${STATUS_CAVEAT} It puts the differential flag in bit 7, and a real receiver sets bit 3: either counts.`,
  layout: () => ({
    gpsWeek: u16(2),
    timeOfWeekSeconds: roundedTimeOfWeek(4),
    ...fixStatus(0),
    leapSeconds: leapSeconds(i8(1)),
    satellites: list(12, (index) => ({ filledBy: u8(13 + 24 * index), layout: l1Channel(12 + 24 * index) })),
    clockErrorHz: i16(300),
    spare: spare(302, 2),
  }),
});

const BIN100 = block({
  id: 100,
  summary: 'GPS L2 tracking',
  length: 260,
  caveat: `${STATUS_CAVEAT} ${STRENGTH_CAVEAT} Its table gives a channel 24 bytes, but only the 20 of the C structure fit the length.`,
  layout: () => ({
    gpsWeek: u16(2),
    timeOfWeekSeconds: roundedTimeOfWeek(8),
    ...fixStatus(0),
    leapSeconds: leapSeconds(i8(1)),
    usedL2pPrns: gpsPrnMask(4),
    usedL1pPrns: gpsPrnMask(16),
    satellites: list(12, (index) => {
      const at = 20 + 20 * index;
      return {
        filledBy: u8(at + 1),
        layout: {
          prn: u8(at + 1),
          channel: u8(at),
          l2pTracked: codeLock(at + 2),
          l2pStatusBits: u8(at + 2),
          l1pTracked: codeLock(at + 3),
          l1pStatusBits: u8(at + 3),
          l2pCn0DbHz: codeLockStrength(at + 4),
          l1pCn0DbHz: codeLockStrength(at + 6),
          c1MinusL1M: i16(at + 8).over(100),
          p2MinusC1M: i16(at + 10).over(100),
          p2MinusL1M: i16(at + 12).over(100),
          l2MinusL1M: i16(at + 14).over(100),
          p2MinusP1M: i16(at + 16).over(100),
          ncoHz: i16(at + 18),
        },
      };
    }),
  }),
});

export const CHANNEL_BLOCKS = [BIN19, BIN69, BIN89, BIN97, BIN99, BIN100] as const;
