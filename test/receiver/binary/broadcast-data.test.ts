import { expect, it } from 'vitest';
import { array, decoded, join, pack, word, zeros } from './blocks.js';

const longs = (values: number[]) => pack('l'.repeat(values.length), ...values);
const counting = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);

const utcParameters = pack('ddLHHHhhH', 1e-9, -2e-15, 405_504, 2400, 1929, 7, 17, 18, 0);
const UTC_PARAMETERS = {
  utcOffsetSeconds: 1e-9,
  utcDriftSps: -2e-15,
  utcReferenceTimeSeconds: 405_504,
  utcReferenceWeek: 2400,
  leapWeek: 1929,
  leapDay: 7,
  leapSeconds: 17,
  futureLeapSeconds: 18,
};

it('Bin94 gives the ionosphere model and the leap second', () => {
  expect(decoded(94, join(pack('dddd dddd', ...counting(1, 8)), utcParameters))).toEqual({
    type: 'Bin94',
    ionosphereAlpha: [1, 2, 3, 4],
    ionosphereBeta: [5, 6, 7, 8],
    ...UTC_PARAMETERS,
  });
});

it('Bin44 gives the offset from GPS time only when it is valid', () => {
  const bin44 = (valid: number) =>
    decoded(44, join(utcParameters, pack('ddLHH', 3e-9, 4e-15, 3600, 31, valid)));
  expect(bin44(1)).toMatchObject({
    ...UTC_PARAMETERS,
    gpsOffsetSeconds: 3e-9,
    gpsDriftSps: 4e-15,
    gpsReferenceTimeSeconds: 3600,
    gpsReferenceWeek: 31,
  });
  expect(bin44(0)).toMatchObject({ gpsOffsetValid: false, gpsOffsetSeconds: null, gpsReferenceWeek: null });
});

it('Bin34 has signed terms', () => {
  const terms = [...counting(-8, 8), 200, 201, 4, 61, 6, 5];
  const { type, ...fields } = decoded(34, join(pack('ll hhhhhh BBbBBb', ...terms), zeros(6)));
  expect([type, ...Object.values(fields)]).toEqual(['Bin34', ...terms]);
});

it('Bin35 names its elements and splits the packed ones', () => {
  const data = join(
    pack('HHL', 30, 0, 100),
    longs([...counting(1, 2), ...counting(-3, 3), ...counting(6, 3), ...counting(-30, 13)]),
    pack(
      'LLLLL',
      word({ 0: 1023, 10: 5 }),
      1000,
      0x01_02_03_ff,
      0x80_00_00_7f,
      word({ 0: 3, 5: 2, 9: 17, 14: 1 }),
    ),
    zeros(16),
  );
  expect(decoded(35, data)).toMatchObject({
    prn: 30,
    receivedTimeOfWeekSeconds: 600,
    tocRaw: 2,
    a0Raw: -3,
    toeRaw: 6,
    sqrtARaw: 7,
    eccentricityRaw: 8,
    perigeeRaw: -30,
    inclinationRaw: -25,
    cisRaw: -18,
    tgd1Raw: -1,
    tgd2Raw: 5,
    week: 1000,
    ionosphereAlphaRaw: [1, 2, 3, -1],
    ionosphereBetaRaw: [-128, 0, 0, 127],
    iode: 3,
    uraIndex: 2,
    iodc: 17,
    health: 1,
  });
});

it('Bin45 keeps all 32 bits of its words', () => {
  const { prn, words } = decoded(45, join(pack('HHL', 36, 0, 1), longs([...counting(1, 29), -1])));
  expect([prn, words]).toEqual([36, [...counting(1, 29), 2 ** 32 - 1]]);
});

it('Bin95 notices subframes of different issues', () => {
  const issue = (iode: number) => pack('L', iode * 2 ** 22);
  const subframes = (third: number) =>
    join(zeros(8), array(10, { 7: issue(5) }), array(10, { 2: issue(5) }), array(10, { 9: issue(third) }));
  expect([5, 6].map((third) => decoded(95, subframes(third)).consistent)).toEqual([true, false]);
});

it('Bin62 and Bin65 give GLONASS strings first bit first', () => {
  const string = pack('LLL', 0x0812_3456, 0x789a_bcde, 0xfff8_0000);
  const hex = '08123456789ABCDEFFF80000';
  const empty = '0'.repeat(24);
  expect(decoded(65, join(pack('BBHL', 10, 1, 0, 5000), array(5, { 4: string })))).toMatchObject({
    type: 'Bin65',
    prn: 10,
    frequencyNumber: -7,
    receivedTimeSeconds: 5000,
    positionM: null,
    strings: [empty, empty, empty, empty, hex],
  });
  expect(decoded(62, join(pack('BBH', 10, 9, 0), array(3, { 0: string }))).strings).toEqual([
    hex,
    empty,
    empty,
  ]);
});

const almanac = (words: number[]) => join(pack('BBH', 12, 0, 0), longs(words));

it.each([22, 92] as const)('Bin%d names the almanac words that the manual names', (id) => {
  expect(decoded(id, almanac(counting(100, 12)))).toEqual({
    type: `Bin${id}`,
    prn: 12,
    words: counting(100, 12),
    toaRaw: 100,
    eccentricityRaw: 102,
    perigeeRaw: 103,
    meanAnomalyRaw: 104,
    health: 108,
    week: 109,
  });
});

it('Bin32 splits clock and health', () => {
  const words = counting(100, 12).with(8, word({ 20: 2046, 9: 3, 0: 256 }));
  expect(decoded(32, almanac(words))).toMatchObject({ a0Raw: -2, a1Raw: 3, health: 256, week: 109 });
});

it('Bin42 has its own order of words', () => {
  expect(decoded(42, almanac(counting(100, 12)))).toMatchObject({
    week: 100,
    toaRaw: 101,
    eccentricityRaw: 103,
    perigeeRaw: 107,
    meanAnomalyRaw: 108,
    af0Raw: 109,
    af1Raw: 110,
    health: 111,
  });
});

it('Bin98 counts satellites from zero', () => {
  const entries = counting(0, 8).map((index) => pack('hBBBBbB', -2000, 4, index, 2, 0, -40, 60));
  const { satellites, ...rest } = decoded(98, join(...entries, pack('BBH', 31, 2, 0)));
  expect(rest).toEqual({ type: 'Bin98', lastAlmanacIndex: 31, ionosphereValid: true });
  expect(satellites.map(({ prn }) => prn)).toEqual(counting(1, 8));
  expect(satellites[7]).toMatchObject({
    expectedDopplerHz: -2000,
    almanacUpdates: 4,
    almanacValid: true,
    elevationDeg: -40,
    azimuthDeg: 120,
  });
});

it("Bin93 scales each axis by the manual's least bit", () => {
  const data = join(pack('HHLHHl', 123, 2400, 10, 3, 2, 64), longs(Array(9).fill(-1000)), pack('hh', -1, 1));
  expect(decoded(93, data)).toMatchObject({
    xM: -80,
    yM: -80,
    zM: -400,
    velocityXMps: -0.625,
    velocityYMps: -0.625,
    velocityZMps: -4,
    accelerationXMps2: -0.0125,
    accelerationYMps2: -0.0125,
    accelerationZMps2: -0.0625,
    clockOffsetSeconds: -(2 ** -31),
    clockDriftSps: 2 ** -40,
  });
});
