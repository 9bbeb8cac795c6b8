// Position, velocity, attitude and their quality.
import { block } from './block.js';
import { combine, constant, f32, list, series, spare, u8, u16, type Field } from './field.js';
import { exactTimeOfWeek, leapSeconds, position, roundedTimeOfWeek, type Fields } from './quantities.js';
import { FIRST_SBAS_PRN, gpsPrnMask } from './signals.js';

const NAV_MODES = [
  'noFix',
  'fix2d',
  'fix3d',
  'differential2d',
  'differential3d',
  'rtkFloat',
  'rtkFixed',
  'sureFixRtkFloat',
  'sureFixRtkFixed',
  'sureFixed',
  'artkFixed',
  'artkFloat',
  'artkAtlasConverged',
  'artkAtlasUnconverged',
  'atlasConverged',
  'atlasUnconverged',
] as const;

export type NavMode = (typeof NAV_MODES)[number];

function navigationMode(word: Field<number>): Fields<{ navMode: NavMode | number; manualMark: boolean }> {
  return {
    navMode: word.bits(0, 7).named(NAV_MODES),
    manualMark: word.map((value) => (value & 0x80) !== 0, ' bit 7').note('A manual position or mark.'),
  };
}

type Axes = 'NorthNorth' | 'NorthEast' | 'NorthUp' | 'EastEast' | 'EastUp' | 'UpUp';

function covariance(at: number): Fields<Record<`covariance${Axes}M2`, number | null>> {
  return {
    covarianceNorthNorthM2: f32(at),
    covarianceNorthEastM2: f32(at + 4),
    covarianceNorthUpM2: f32(at + 8),
    covarianceEastEastM2: f32(at + 12),
    covarianceEastUpM2: f32(at + 16),
    covarianceUpUpM2: f32(at + 20),
  };
}

function velocity(at: number): Fields<Record<`velocity${'North' | 'East' | 'Up'}Mps`, number | null>> {
  return { velocityNorthMps: f32(at), velocityEastMps: f32(at + 4), velocityUpMps: f32(at + 8) };
}

/** A direction from 0 up to 360. The manual gives no range, so one counted from -180 is understood too. */
const bearing = (at: number, what: string): Field<number | null> =>
  angle(at, 360, what).map((degrees) => (degrees === null ? null : (degrees + 360) % 360));

const angle = (at: number, limitDeg: number, what: string): Field<number | null> =>
  f32(at)
    .within(-limitDeg, limitDeg, what)
    .when(f32(at).map((degrees) => degrees !== null));

const NO_CORRECTIONS = 'Null without corrections.';

const BIN1 = block({
  id: 1,
  summary: 'Position and velocity',
  length: 52,
  layout: () => ({
    gpsWeek: u16(2),
    timeOfWeekSeconds: roundedTimeOfWeek(4),
    ...navigationMode(u16(48)),
    satellitesUsed: u8(1),
    ...position(12),
    ...velocity(32),
    residualStdDevM: f32(44),
    correctionAgeSeconds: combine([u16(50), u8(0)], (extended, short) => extended || short || null).note(
      `The 16-bit age, or else the 8-bit one. ${NO_CORRECTIONS}`,
    ),
  }),
});

const BIN2 = block({
  id: 2,
  summary: 'GPS and SBAS satellites tracked and used, and dilution of precision',
  length: 16,
  caveat:
    'The C structure gives both SBAS numbers to the first satellite; the table, which is followed, gives one to each.',
  layout: () => ({
    trackedGpsPrns: gpsPrnMask(0),
    usedGpsPrns: gpsPrnMask(4),
    leapSeconds: leapSeconds(u16(8)),
    hdop: u16(10).over(10).positive(),
    vdop: u16(12).over(10).positive(),
    sbasSatellites: list(2, (index) => {
      const number = u16(14).bits(5 + 5 * index, 5);
      const tracked = u16(14).flag(index);
      const used = u16(14).flag(2 + index);
      return {
        filledBy: combine([number, tracked, used], (...parts) => Number(parts.some(Boolean))),
        layout: {
          system: constant('sbas'),
          prn: number.map((value) => value + FIRST_SBAS_PRN, `, plus ${FIRST_SBAS_PRN}`),
          tracked,
          used,
        },
      };
    }),
  }),
});

const ATTITUDE_SOURCES = ['invalid', 'gnss', 'inertial', 'magnetic'] as const;

const BIN3 = block({
  id: 3,
  summary: 'Position, course, speed, attitude, dilution of precision and covariance',
  length: 116,
  caveat:
    'The table gives the attitude status 4 bytes, but only the 2 of the C structure fit the length. ' +
    'One copy of the structure calls the roll a spare, so it is read only when its status is valid.',
  layout: () => {
    const status = (axis: number): Field<number> => u16(62).bits(4 * axis, 4);
    const valid = (axis: number): Field<boolean> =>
      status(axis).map((code) => code > 0 && code < ATTITUDE_SOURCES.length);
    const unlessInvalid = 'Null unless its source is valid.';
    return {
      gpsWeek: u16(8),
      timeOfWeekSeconds: roundedTimeOfWeek(0),
      ...navigationMode(u8(14)),
      spare: spare(15, 1),
      satellitesTracked: u16(10),
      satellitesUsed: u16(12),
      ...position(16),
      speedMps: f32(36),
      velocityUpMps: f32(40),
      courseDeg: bearing(44, 'course'),
      headingDeg: bearing(48, 'heading').when(valid(0)).note(unlessInvalid),
      pitchDeg: angle(52, 90, 'pitch').when(valid(1)).note(unlessInvalid),
      rollDeg: angle(56, 180, 'roll').when(valid(2)).note(unlessInvalid),
      correctionAgeSeconds: u16(60).positive().note(NO_CORRECTIONS),
      headingSource: status(0).named(ATTITUDE_SOURCES),
      pitchSource: status(1).named(ATTITUDE_SOURCES),
      rollSource: status(2).named(ATTITUDE_SOURCES),
      headingStdDevDeg: f32(64).positive(),
      pitchStdDevDeg: f32(68).positive(),
      horizontalRmsM: f32(72).positive(),
      verticalRmsM: f32(76).positive(),
      hdop: f32(80).positive(),
      vdop: f32(84).positive(),
      tdop: f32(88).positive(),
      ...covariance(92),
    };
  },
});

const BIN5 = block({
  id: 5,
  summary: 'Base station',
  length: 72,
  layout: () => ({
    ...position(0),
    stationId: u16(20),
    spare: spare(22, 2),
    correctionFormat: series(24, 16, 1, u8)
      .map((codes) => String.fromCharCode(...codes).split('\0')[0] || null)
      .note('Text, such as `RTCM3`.'),
    spareTail: spare(40, 32),
  }),
});

const BIN6 = block({
  id: 6,
  summary: 'Time of a manual mark',
  length: 12,
  layout: () => ({ gpsWeek: u16(8), timeOfWeekSeconds: exactTimeOfWeek(0), spare: spare(10, 2) }),
});

const BIN122 = block({
  id: 122,
  summary: 'Alternate position solution',
  length: 80,
  layout: () => ({
    gpsWeek: u16(8),
    timeOfWeekSeconds: roundedTimeOfWeek(0),
    positionType: u8(10).named([
      'autonomous',
      'sbas',
      'differentialPhase',
      'differentialCode',
      'rtk',
      'rtkFixed',
      'rtkFloat',
      'tracer',
      'manual',
      'atlas',
      'sureFix',
      'fastFix',
    ]),
    correctionSource: u8(11).named({
      0: 'none',
      1: 'sbas',
      2: 'eDif',
      3: 'atlas',
      6: 'rtcm',
      7: 'rtcm2.3',
      8: 'rtcm3',
      9: 'rox',
      11: 'cmr',
    }),
    stationId: u16(12),
    gpsUsed: u8(14),
    glonassUsed: u8(15),
    galileoUsed: u8(16),
    beidouUsed: u8(17),
    sbasUsed: u8(18),
    qzssUsed: u8(19),
    ...position(20),
    correctionAgeSeconds: f32(40),
    ...velocity(44),
    ...covariance(56),
  }),
});

export const SOLUTION_BLOCKS = [BIN1, BIN2, BIN3, BIN5, BIN6, BIN122] as const;
