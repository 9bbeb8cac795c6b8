// How each constellation's time relates to UTC and to the others.
import { block } from './block.js';
import { f64, i8, i16, i32, sharedFields, series, spare, u8, u16, u32 } from './field.js';

const utcParameters = sharedFields((at: number) => ({
  utcOffsetSeconds: f64(at).note('A0: the part below a second.'),
  utcDriftSps: f64(at + 8).note('A1.'),
  utcReferenceTimeSeconds: u32(at + 16),
  utcReferenceWeek: u16(at + 20),
  leapWeek: u16(at + 22).note('The week of the last or next leap second.'),
  leapDay: u16(at + 24).note('The day at whose end it falls; 1 is Sunday.'),
  leapSeconds: i16(at + 26).note('System time minus UTC before that leap second.'),
  futureLeapSeconds: i16(at + 28).note('The same after it.'),
  spare: spare(at + 30, 2),
}));

const BIN34 = block({
  id: 34,
  summary: 'BeiDou time against UTC, GPS, Galileo and GLONASS',
  length: 32,
  caveat:
    'The manual gives no scale, so the terms are left as broadcast. ' +
    'Its table calls the 16-bit terms unsigned; the C structure, which is followed, signed.',
  layout: () => ({
    utcA0Raw: i32(0),
    utcA1Raw: i32(4),
    gpsA0Raw: i16(8),
    gpsA1Raw: i16(10),
    galileoA0Raw: i16(12),
    galileoA1Raw: i16(14),
    glonassA0Raw: i16(16),
    glonassA1Raw: i16(18),
    toaRaw: u8(20),
    almanacWeek: u8(21),
    leapSeconds: i8(22).note('BeiDou time minus UTC before the leap second.'),
    leapWeek: u8(23),
    leapDay: u8(24),
    futureLeapSeconds: i8(25),
    spare: spare(26, 6),
  }),
});

const BIN44 = block({
  id: 44,
  summary: 'Galileo time against UTC and GPS',
  length: 56,
  layout: () => {
    const valid = u16(54).map((flag) => flag === 1, ' = 1');
    return {
      ...utcParameters(0),
      gpsOffsetValid: valid.note('When false, the four fields below are null.'),
      gpsOffsetSeconds: f64(32).when(valid).note('Galileo time minus GPS time.'),
      gpsDriftSps: f64(40).when(valid),
      gpsReferenceTimeSeconds: u32(48).when(valid),
      gpsReferenceWeek: u16(52).when(valid),
    };
  },
});

const BIN94 = block({
  id: 94,
  summary: 'Ionosphere model, and GPS time against UTC',
  length: 96,
  layout: () => ({
    ionosphereAlpha: series(0, 4, 8, f64),
    ionosphereBeta: series(32, 4, 8, f64),
    ...utcParameters(64),
  }),
});

export const TIME_SCALE_BLOCKS = [BIN34, BIN44, BIN94] as const;
