// One entry for each satellite of every constellation.
import { block } from './block.js';
import { combine, constant, i8, sharedFields, list, u8, u16, u32, type Field } from './field.js';
import { carrierToNoise, leapSeconds, roundedTimeOfWeek, skyPosition, type Fields } from './quantities.js';
import { fullPrn, PRN_NOTE, signalName, systemOf, type System } from './signals.js';

const skyHeader = sharedFields(() => ({
  gpsWeek: u16(8),
  timeOfWeekSeconds: roundedTimeOfWeek(0),
  leapSeconds: leapSeconds(i8(10)),
  antenna: u8(11).bits(0, 2).note('0 is the primary antenna.'),
  page: u8(11).bits(2, 3).note('From 0.'),
  pageCount: u8(11)
    .bits(5, 3)
    .map((lastPage) => lastPage + 1, ', plus 1'),
}));

function satellite(
  systemCode: Field<number>,
  number: Field<number>,
): Fields<{ system: System; prn: number }> {
  const system = systemOf(systemCode);
  return { system, prn: combine([system, number], fullPrn).note(PRN_NOTE) };
}

const usability = sharedFields((at: number) => ({
  ephemerisValid: u16(at).flag(13),
  healthy: u16(at).flag(14),
  used: u16(at).flag(15),
}));

const strength = (power: Field<number>): Field<number | null> => carrierToNoise(power, 0.8192);

const BIN209 = block({
  id: 209,
  summary: 'Every satellite, with up to three signal strengths, in pages',
  length: 332,
  caveat:
    'The manual does not say how QZSS is numbered here; the offset of 192 that it gives for Bin309 is used.',
  layout: () => ({
    ...skyHeader(),
    satellites: list(40, (index) => {
      const at = 12 + 8 * index;
      return {
        filledBy: u16(at),
        layout: {
          ...satellite(u16(at).bits(6, 3), u16(at).bits(0, 6)),
          tracked: u16(at).flag(9).note('Code and carrier lock on L1, G1 or B1.'),
          band2Tracked: u16(at).flag(10).note('L2, G2 or B2.'),
          band3Tracked: u16(at).flag(11).note('L5, E5 or B3.'),
          decoding: u16(at).flag(12).note('Bit and frame lock.'),
          ...usability(at),
          ...skyPosition(at + 2),
          cn0DbHz: strength(u32(at + 4).bits(0, 11)),
          band2Cn0DbHz: strength(u32(at + 4).bits(11, 11)),
          band3Cn0DbHz: strength(u32(at + 4).bits(22, 10)),
        },
      };
    }),
  }),
});

const BIN309 = block({
  id: 309,
  summary: 'Every satellite, with up to eight signal strengths, in pages',
  length: 492,
  layout: () => ({
    ...skyHeader(),
    satellites: list(30, (index) => {
      const at = 12 + 16 * index;
      const identity = satellite(u16(at).bits(7, 4), u16(at).bits(0, 7));
      const locked = (signalId: number): Field<boolean> => u16(at + 2).flag(signalId);
      const power = (signalId: number): Field<number> =>
        combine([u8(at + 8 + signalId), u16(at + 6).bits(2 * signalId, 2)], (high, low) => high * 4 + low);
      return {
        filledBy: u16(at),
        layout: {
          ...identity,
          tracked: locked(0).note('Code and carrier lock on signal 0.'),
          ...usability(at + 2),
          ...skyPosition(at + 4),
          cn0DbHz: strength(power(0)).note('Signal 0.'),
          signals: list(8, (signalId) => ({
            filledBy: combine([power(signalId), locked(signalId)], (value, lock) => value + Number(lock)),
            layout: {
              signalId: constant(signalId),
              signal: combine([identity.system], (system) => signalName(system, signalId)),
              tracked: locked(signalId),
              decoding: combine([u16(at + 2).flag(8 + signalId)], (lock) =>
                signalId < 3 ? lock : null,
              ).note('Bit and frame lock; null beyond signal 2.'),
              cn0DbHz: strength(power(signalId)),
            },
          })),
        },
      };
    }),
  }),
});

export const SKY_BLOCKS = [BIN209, BIN309] as const;
