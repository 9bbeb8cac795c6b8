import { describe, expect, it } from 'vitest';
import { decodeBlock } from '../../../src/receiver/binary/index.js';
import { decoded, join, pack, word, zeros } from './blocks.js';

const COVARIANCE = [1, 2, 3, 4, 5, 6];
const DECODED_COVARIANCE = {
  covarianceNorthNorthM2: 1,
  covarianceNorthEastM2: 2,
  covarianceNorthUpM2: 3,
  covarianceEastEastM2: 4,
  covarianceEastUpM2: 5,
  covarianceUpUpM2: 6,
};

describe('Bin1', () => {
  const bin1 = ({
    age = 7,
    tow = 1000.05,
    lat = -33.5,
    lon = -179.25,
    height = -12.5,
    mode = 6,
    longAge = 0,
  }) => pack('BBH ddd fffff HH', age, 17, 2400, tow, lat, lon, height, 1.5, -2.25, 0.125, 0.5, mode, longAge);

  it('gives position and velocity', () => {
    expect(decoded(1, bin1({}))).toEqual({
      type: 'Bin1',
      gpsWeek: 2400,
      timeOfWeekSeconds: 1000.05,
      navMode: 'rtkFixed',
      manualMark: false,
      satellitesUsed: 17,
      latitudeDeg: -33.5,
      longitudeDeg: -179.25,
      ellipsoidalHeightM: -12.5,
      velocityNorthMps: 1.5,
      velocityEastMps: -2.25,
      velocityUpMps: 0.125,
      residualStdDevM: 0.5,
      correctionAgeSeconds: 7,
    });
  });

  it('rounds a time of week that lies 25 ns below the whole second', () => {
    expect(decoded(1, bin1({ tow: 108_100 - 25e-9 })).timeOfWeekSeconds).toBe(108_100);
  });

  it('accepts a time a few nanoseconds outside the week', () => {
    expect(decoded(1, bin1({ tow: -25e-9 })).timeOfWeekSeconds).toBeCloseTo(0, 9);
    expect(decoded(1, bin1({ tow: 604_800 + 25e-9 })).timeOfWeekSeconds).toBe(604_800);
  });

  it('prefers the extended correction age, and has none when both are zero', () => {
    expect(decoded(1, bin1({ age: 255, longAge: 900 })).correctionAgeSeconds).toBe(900);
    expect(decoded(1, bin1({ age: 0 })).correctionAgeSeconds).toBeNull();
  });

  it.each([
    [0, 'noFix', false],
    [0x82, 'fix3d', true],
    [9, 'sureFixed', false],
    [15, 'atlasUnconverged', false],
    [16, 16, false],
  ])('reads navigation mode %d', (mode, navMode, manualMark) => {
    expect(decoded(1, bin1({ mode }))).toMatchObject({ navMode, manualMark });
  });

  it.each([
    [{ lat: 90.5 }, 'latitude 90.5 is outside -90 to 90'],
    [{ lat: NaN }, 'latitude is not a number'],
    [{ lon: -181 }, 'longitude -181 is outside -180 to 180'],
    [{ lon: Infinity }, 'longitude is not a number'],
    [{ tow: 604_801 }, 'time of week 604801 is outside 0 to 604800'],
  ])('refuses %o', (values, reason) => {
    expect(decodeBlock(1, bin1(values))).toEqual({ kind: 'impossible-value', reason });
  });

  it('keeps the position when only the height is not a number', () => {
    expect(decoded(1, bin1({ height: NaN }))).toMatchObject({ latitudeDeg: -33.5, ellipsoidalHeightM: null });
  });
});

describe('Bin2', () => {
  it('lists the satellites of its masks, up to PRN 32', () => {
    const sbas = word({ 0: 1, 1: 1, 3: 1, 5: 0, 10: 17 });
    expect(decoded(2, pack('LLHHHH', 0x8000_0011, 0x8000_0001, 18, 9, 14, sbas))).toEqual({
      type: 'Bin2',
      trackedGpsPrns: [1, 5, 32],
      usedGpsPrns: [1, 32],
      leapSeconds: 18,
      hdop: 0.9,
      vdop: 1.4,
      sbasSatellites: [
        { system: 'sbas', prn: 120, tracked: true, used: false },
        { system: 'sbas', prn: 137, tracked: true, used: true },
      ],
    });
  });

  it('invents nothing from zeros', () => {
    expect(decoded(2, zeros(16))).toMatchObject({
      leapSeconds: null,
      hdop: null,
      vdop: null,
      sbasSatellites: [],
    });
  });
});

describe('Bin3', () => {
  const bin3 = ({ heading = 271.5, pitch = -3.5, status = 0x211 }) =>
    join(
      pack('dHHHBB dd', 5.1, 2401, 22, 19, 4, 0, 59.25, 10.5),
      pack('fffffff HH', 41.5, 3.25, -0.5, 268, heading, pitch, 7.75, 3, status),
      pack('fffffff ffffff', 0.25, 0.5, 0.75, 1.25, 1.5, 1.75, 2.25, ...COVARIANCE),
    );

  it('gives position, attitude and quality', () => {
    expect(decoded(3, bin3({}))).toEqual({
      type: 'Bin3',
      gpsWeek: 2401,
      timeOfWeekSeconds: 5.1,
      navMode: 'differential3d',
      manualMark: false,
      satellitesTracked: 22,
      satellitesUsed: 19,
      latitudeDeg: 59.25,
      longitudeDeg: 10.5,
      ellipsoidalHeightM: 41.5,
      speedMps: 3.25,
      velocityUpMps: -0.5,
      courseDeg: 268,
      headingDeg: 271.5,
      pitchDeg: -3.5,
      rollDeg: 7.75,
      correctionAgeSeconds: 3,
      headingSource: 'gnss',
      pitchSource: 'gnss',
      rollSource: 'inertial',
      headingStdDevDeg: 0.25,
      pitchStdDevDeg: 0.5,
      horizontalRmsM: 0.75,
      verticalRmsM: 1.25,
      hdop: 1.5,
      vdop: 1.75,
      tdop: 2.25,
      ...DECODED_COVARIANCE,
    });
  });

  it.each([
    [0x000, [null, null, null]],
    [0x003, [271.5, null, null]],
    [0x020, [null, -3.5, null]],
    [0x10f, [null, null, 7.75]],
  ])('lets status %d, not the numbers, decide which angles exist', (status, angles) => {
    const { headingDeg, pitchDeg, rollDeg } = decoded(3, bin3({ status }));
    expect([headingDeg, pitchDeg, rollDeg]).toEqual(angles);
  });

  it.each([
    [-90, 270],
    [360, 0],
    [NaN, null],
  ])('gives heading %d as %s', (heading, expected) => {
    expect(decoded(3, bin3({ heading })).headingDeg).toBe(expected);
  });

  it('refuses an impossible angle only when it claims to be valid', () => {
    expect(decodeBlock(3, bin3({ pitch: 120 })).kind).toBe('impossible-value');
    expect(decoded(3, bin3({ pitch: 120, status: 0x001 })).headingDeg).toBe(271.5);
  });
});

it('Bin5 ends the name of the correction format at its terminator', () => {
  const name = Buffer.from('RTCM3\0left over.');
  expect(decoded(5, join(pack('ddfHH', 1.5, 2.5, 3.5, 333, 0), name, zeros(32)))).toEqual({
    type: 'Bin5',
    latitudeDeg: 1.5,
    longitudeDeg: 2.5,
    ellipsoidalHeightM: 3.5,
    stationId: 333,
    correctionFormat: 'RTCM3',
  });
});

it('Bin122 gives the alternate solution', () => {
  const data = join(
    pack('dHBBH BBBBBB', 60, 2402, 5, 8, 44, 9, 6, 7, 11, 1, 2),
    pack('dd fffff ffffff', -1.5, 103.75, 20.5, 1.5, 0.25, 0.5, 0.75, ...COVARIANCE),
  );
  expect(decoded(122, data)).toEqual({
    type: 'Bin122',
    gpsWeek: 2402,
    timeOfWeekSeconds: 60,
    positionType: 'rtkFixed',
    correctionSource: 'rtcm3',
    stationId: 44,
    gpsUsed: 9,
    glonassUsed: 6,
    galileoUsed: 7,
    beidouUsed: 11,
    sbasUsed: 1,
    qzssUsed: 2,
    latitudeDeg: -1.5,
    longitudeDeg: 103.75,
    ellipsoidalHeightM: 20.5,
    correctionAgeSeconds: 1.5,
    velocityNorthMps: 0.25,
    velocityEastMps: 0.5,
    velocityUpMps: 0.75,
    ...DECODED_COVARIANCE,
  });
});
