import { describe, expect, it } from 'vitest';
import { array, decoded, join, pack, word, zeros } from './blocks.js';

// 10 log10(1953 × 4096 / 80000) + 30 = 50.0, and a tenth of the power is 10 dB less.
const LOCK_50_DBHZ = 1953;
const LOCK_40_DBHZ = 195;
// 10 log10(0.8192 × 122) + 30 = 50.0, and 61 is half the power.
const POWER_50_DBHZ = 122;
const POWER_47_DBHZ = 61;

const l1Channel = (prn: number, elevation = 45, halfAzimuth = 170) =>
  pack(
    'BBBB BBBB bBBB Hhhhhh',
    3,
    prn,
    0x5f,
    4,
    2,
    0,
    0,
    63,
    elevation,
    halfAzimuth,
    1,
    0,
    LOCK_50_DBHZ,
    -250,
    12,
    -3,
    -900,
    -400,
  );

describe('Bin99', () => {
  const bin99 = (mode: number, channel = l1Channel(7)) =>
    decoded(99, join(pack('BbHd', mode, 18, 2400, 30), array(12, { 11: channel }), pack('hH', -500, 0)));

  it.each([
    [0x00, 'noTime', false],
    [0x01, 'noFix', false],
    [0x03, 'fix3d', false],
    [0x0b, 'fix3d', true],
    [0x82, 'fix2d', true],
  ])('takes the differential flag of mode %d from bit 3 or bit 7', (mode, fixMode, differential) => {
    expect(bin99(mode)).toMatchObject({ fixMode, differential, leapSeconds: 18, clockErrorHz: -500 });
  });

  it('reads a channel that follows empty ones', () => {
    expect(bin99(3).satellites).toEqual([
      {
        system: 'gps',
        prn: 7,
        channel: 3,
        tracked: true,
        statusBits: 0x5f,
        lastSubframe: 4,
        ephemerisValid: true,
        ephemerisHealth: 0,
        almanacValid: false,
        almanacHealth: 63,
        elevationDeg: 45,
        azimuthDeg: 340,
        uraIndex: 1,
        cn0DbHz: 50,
        correctionM: -2.5,
        residualM: 1.2,
        velocityResidualMps: -0.3,
        expectedDopplerHz: -900,
        ncoHz: -400,
      },
    ]);
  });

  it.each([
    [-3, 180, { elevationDeg: -3, azimuthDeg: 0 }],
    [-128, 255, { elevationDeg: null, azimuthDeg: null }],
  ])('places a satellite at elevation %d and half azimuth %d', (elevation, halfAzimuth, expected) => {
    expect(bin99(3, l1Channel(7, elevation, halfAzimuth)).satellites).toMatchObject([expected]);
  });
});

it('Bin89 matches its masks to channels, not to the satellites that are left', () => {
  const data = join(pack('lBBH', 77, 0b110, 0b100, 0), array(3, { 1: l1Channel(123), 2: l1Channel(136) }));
  expect(decoded(89, data)).toMatchObject({
    timeOfWeekSeconds: 77,
    satellites: [
      { system: 'sbas', prn: 123, tracked: true, used: false, cn0DbHz: 50 },
      { system: 'sbas', prn: 136, tracked: true, used: true },
    ],
  });
});

it('Bin69 never takes a frequency number for a slot', () => {
  const channel = (satellite: number) =>
    pack(
      'BBBB bBBB HH hhhhhh',
      satellite,
      0b0001_0110,
      1,
      0,
      20,
      50,
      5,
      2,
      LOCK_50_DBHZ,
      LOCK_40_DBHZ,
      150,
      1,
      2,
      3,
      -1500,
      250,
    );
  const channels = array(12, { 2: channel(24), 9: channel(0x80 + 8 - 7) });
  const { gpsWeek, timeOfWeekSeconds, satellites } = decoded(
    69,
    join(pack('lHH', 88, 1 << 2, 1 << 9), channels, pack('HBB', 2400, 0, 0)),
  );
  expect([gpsWeek, timeOfWeekSeconds]).toEqual([2400, 88]);
  expect(satellites[0]).toEqual({
    system: 'glonass',
    prn: 24,
    frequencyNumber: null,
    ephemerisTimedOut: false,
    ephemerisValid: true,
    ephemerisHealthy: true,
    almanacValid: true,
    almanacHealthy: false,
    nonexistent: false,
    tracked: true,
    used: true,
    statusBits: 1,
    l2Tracked: false,
    l2Used: false,
    l2StatusBits: 0,
    elevationDeg: 20,
    azimuthDeg: 100,
    lastMessage: 5,
    cycleSlips: 2,
    cn0DbHz: 50,
    l2Cn0DbHz: 40,
    correctionM: 1.5,
    expectedDopplerHz: 1,
    ncoHz: 2,
    l2NcoHz: 3,
    residualM: -1.5,
    secondResidualM: 0.25,
  });
  expect(satellites[1]).toMatchObject({ prn: null, frequencyNumber: -7, used: false, l2Used: true });
});

it('Bin19 pairs each channel with the word that names its signal', () => {
  const channel = (satellite: number, flags: number) =>
    pack('BBBb BBBb Hhhhh H', satellite, 0x36, 1, 61, 45, 3, 4, flags, LOCK_40_DBHZ, -125, 10, 20, 750, 6);
  const name = (system: number, signal: number) => pack('H', word({ 0: system, 4: signal, 8: 21 }));
  const data = join(
    pack(
      'lHBb LLL hH',
      99,
      2400,
      0x83,
      18,
      word({ 16: 5, 22: 4 }),
      word({ 0: 1, 17: 1, 31: 1 }),
      0b100,
      310,
      0,
    ),
    array(16, { 0: channel(11, 3), 7: channel(2, 1), 8: channel(131, 1), 15: channel(5, 1) }),
    array(16, { 0: name(2, 1), 7: name(4, 2), 8: name(0, 0), 15: name(9, 0) }),
  );
  expect(decoded(19, data)).toMatchObject({
    gpsWeek: 2400,
    timeOfWeekSeconds: 99,
    fixMode: 'fix3d',
    leapSeconds: 18,
    page: 4,
    pageCount: 5,
    includedSignals: ['gps L1CA', 'galileo E5A', 'beidou ACEBOC', 'qzss L2C'],
    clockErrorHz: 310,
    signals: [
      {
        system: 'galileo',
        prn: 11,
        signal: 'E5A',
        channel: 21,
        almanacHealthy: true,
        tracked: true,
        used: true,
        elevationDeg: 61,
        azimuthDeg: 90,
        lastMessage: 3,
        cycleSlips: 4,
        cn0DbHz: 40,
        correctionM: -1.25,
        expectedDopplerHz: 10,
        ncoHz: 20,
        residualM: 0.75,
        allocationType: 6,
      },
      { system: 'qzss', prn: 194, signal: 'L2C', enabled: true, used: false },
      { system: 'sbas', prn: 131, signal: 'L1CA' },
      { system: 9, prn: 5, signal: null },
    ],
  });
});

it('Bin100 has channels of 20 bytes', () => {
  const channel = pack('BBBB HH hhhhhh', 11, 30, 1, 0, LOCK_40_DBHZ, 0, 100, 200, 300, 400, -500, 60);
  const data = join(pack('BbHLdL', 3, 18, 2400, 1 << 29, 15, 0b10), array(12, { 11: channel }));
  expect(decoded(100, data)).toMatchObject({
    timeOfWeekSeconds: 15,
    usedL2pPrns: [30],
    usedL1pPrns: [2],
    satellites: [
      {
        prn: 30,
        l2pTracked: true,
        l1pTracked: false,
        l2pCn0DbHz: 40,
        l1pCn0DbHz: null,
        c1MinusL1M: 1,
        p2MinusC1M: 2,
        p2MinusL1M: 3,
        l2MinusL1M: 4,
        p2MinusP1M: -5,
        ncoHz: 60,
      },
    ],
  });
});

it('Bin97 gives the idle share of the processor', () => {
  expect(decoded(97, join(pack('LHHHH', 100_000, 1, 2, 3, 4), zeros(16)))).toEqual({
    type: 'Bin97',
    cpuFactor: 100_000,
    idleCpuPercent: expect.closeTo(45),
    missedSubframes: 1,
    mostSubframesPending: 2,
    missedAccumulations: 3,
    missedMeasurements: 4,
  });
});

const skyHeader = pack('dHbB', 42, 2400, 18, word({ 0: 1, 2: 2, 5: 3 }));
const SKY_HEADER = {
  timeOfWeekSeconds: 42,
  gpsWeek: 2400,
  leapSeconds: 18,
  antenna: 1,
  page: 2,
  pageCount: 4,
};

it('Bin209 numbers each constellation and unpacks three strengths', () => {
  const strengths = word({ 0: POWER_50_DBHZ, 11: 2047, 22: 1023 });
  const satellite = (status: Record<number, number>) => pack('HbBL', word(status), 33, 100, strengths);
  const satellites = array(40, {
    0: satellite({ 0: 63, 6: 3, 9: 1, 11: 1, 13: 1, 15: 1 }),
    5: satellite({ 0: 0, 6: 7, 10: 1, 12: 1, 14: 1 }),
    39: satellite({ 0: 1, 6: 4 }),
  });
  expect(decoded(209, join(skyHeader, satellites))).toMatchObject({
    ...SKY_HEADER,
    satellites: [
      {
        system: 'beidou',
        prn: 63,
        tracked: true,
        band2Tracked: false,
        band3Tracked: true,
        decoding: false,
        ephemerisValid: true,
        healthy: false,
        used: true,
        elevationDeg: 33,
        azimuthDeg: 200,
        cn0DbHz: 50,
        // The manual's greatest values, 32.2 and 29.2 dB.
        band2Cn0DbHz: 62.2,
        band3Cn0DbHz: 59.2,
      },
      {
        system: 'sbas',
        prn: 120,
        tracked: false,
        band2Tracked: true,
        decoding: true,
        healthy: true,
        used: false,
      },
      { system: 'qzss', prn: 193 },
    ],
  });
});

it('Bin309 joins the upper and lower bits of each strength', () => {
  const lower = word({ 0: POWER_50_DBHZ % 4, 14: POWER_47_DBHZ % 4 });
  const upper = array(8, { 0: pack('B', POWER_50_DBHZ >> 2), 7: pack('B', POWER_47_DBHZ >> 2) });
  const status = word({ 0: 1, 7: 1, 8: 1, 14: 1, 15: 1 });
  const satellites = array(30, {
    1: join(pack('HHbBH', word({ 0: 40, 7: 3 }), status, 70, 5, lower), upper),
    29: join(pack('H', word({ 0: 3, 7: 8 })), zeros(14)),
  });
  expect(decoded(309, join(skyHeader, satellites))).toMatchObject({
    ...SKY_HEADER,
    satellites: [
      {
        system: 'beidou',
        prn: 40,
        tracked: true,
        ephemerisValid: false,
        healthy: true,
        used: true,
        elevationDeg: 70,
        azimuthDeg: 10,
        cn0DbHz: 50,
        signals: [
          { signalId: 0, signal: 'B1I', tracked: true, decoding: true, cn0DbHz: 50 },
          { signalId: 7, signal: 'ACEBOC', tracked: true, decoding: null, cn0DbHz: 47 },
        ],
      },
      { system: 'navic', prn: 3, tracked: false, cn0DbHz: null, signals: [] },
    ],
  });
});
