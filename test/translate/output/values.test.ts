import { describe, expect, it } from 'vitest';
import {
  altitudeDeltaPgn,
  magneticVariationPgn,
  positionDeltaPgn,
  satellitesInViewPgn,
} from '../../../pgn/index.js';
import { bin1, bin2, bin3, saturday } from '../../support/blocks.js';
import { canboatFields } from '../../support/canboat.js';
import { converted, type Heard, ofPgn, valuesOf } from '../../support/conversion.js';
import { clockText, epochs, gga, hdt, NOON, PLACE, rmc, vtg, zda } from '../../support/sentences.js';

/** The last message of a PGN, as an independent decoder reads it. */
const seen = (messages: Heard[], pgn: number) => canboatFields(ofPgn(messages, pgn).at(-1)!);
const dataPgns = (messages: Heard[]) =>
  [...new Set(messages.map(({ pgn }) => pgn))].filter((pgn) => ![60928, 126993, 126996].includes(pgn)).sort();
const rad = (degrees: number) => expect.closeTo((degrees * Math.PI) / 180, 3.9);
const near = (value: number, digits = 5) => expect.closeTo(value, digits);
const T = clockText(NOON);

describe('canboatjs reads the intended values from every PGN', () => {
  const log = [
    ...epochs(2, 1, (seconds, index) => [
      gga(seconds, {
        place: `5430.00${index}0000,N,01015.00${2 * index}0000,E`,
        quality: 2,
        rest: `09,0.9,${12.5 + index / 4},M,40.0,M,4.0,0136`,
      }),
      'GPVTG,90.00,T,94.50,M,10.00,N,18.52,K,D',
      zda(seconds, '15,06,2024', '-02,00'),
      'GPGSA,A,3,05,12,,,,,,,,,,,1.5,0.9,1.2,1',
      'GPGSV,1,1,03,05,45,120,44,12,10,300,31,49,25,190,,1',
      `GPGRS,${clockText(seconds)},1,0.25,-1.5,,,,,,,,,,,1,1`,
      `GPGST,${clockText(seconds)},1.1,0.8,0.5,30.0,0.7,0.6,1.4`,
      `PSAT,GBS,${clockText(seconds)},1.2,1.3,2.4,12,0.02,3.5,0.9,1,1,1`,
      'GPDTM,NAS,,0.6,S,1.2,E,-3.5,W84',
      hdt(200),
      'GPROT,-30.0,A',
      `PSAT,HPR,${clockText(seconds)},200.00,2.50,-7.25,N`,
      'GPHEV,-0.35',
    ]),
  ];
  const messages = converted(log, '[pgn.129545]\nenabled = true');

  it.each([
    [126992, { sid: 1, source: 'GPS', date: '2024.06.15', time: '12:00:01' }],
    [127250, { heading: rad(200), variation: rad(-4.5), reference: 'True' }],
    // -30° a minute is -0.5° a second
    [127251, { rate: near((-0.5 * Math.PI) / 180, 6) }],
    [127252, { heave: near(-0.35) }],
    [127257, { yaw: rad(-160), pitch: rad(2.5), roll: rad(-7.25) }],
    [127258, { source: 'Automatic Calculation', ageOfService: '2024.06.15', variation: rad(-4.5) }],
    [129025, { latitude: near(54.5 + 0.001 / 60, 6.9), longitude: near(10.25 + 0.002 / 60, 6.9) }],
    [129026, { cogReference: 'True', cog: rad(90), sog: near((10 * 1852) / 3600, 2) }],
    [
      129027,
      {
        sid: 0,
        timeDelta: '00:00:01',
        latitudeDelta: near(0.001 / 60, 8),
        longitudeDelta: near(0.002 / 60, 8),
      },
    ],
    [
      129028,
      { sid: 0, timeDelta: '00:00:01', gnssQuality: 'DGNSS fix', cog: rad(90), altitudeDelta: near(0.25) },
    ],
    [
      129029,
      {
        date: '2024.06.15',
        time: '12:00:01',
        latitude: near(54.5 + 0.001 / 60, 10),
        altitude: near(12.75 + 40),
        gnssType: 'GPS',
        method: 'DGNSS fix',
        integrity: 'Caution',
        numberOfSvs: 9,
        hdop: near(0.9),
        pdop: near(1.5),
        geoidalSeparation: near(40),
        list: [{ referenceStationId: 136, ageOfDgnssCorrections: '00:00:04' }],
      },
    ],
    [129033, { date: '2024.06.15', time: '12:00:01', localOffset: '02:00:00' }],
    [
      129044,
      {
        localDatum: 'NAS',
        deltaLatitude: near(-0.01),
        deltaLongitude: near(0.02),
        deltaAltitude: near(-3.5),
        referenceDatum: 'W84',
      },
    ],
    [129539, { desiredMode: 'Auto', actualMode: '3D', hdop: near(0.9), vdop: near(1.2) }],
    [
      129540,
      {
        satsInView: 3,
        list: [
          {
            prn: 5,
            elevation: rad(45),
            azimuth: rad(120),
            snr: near(44),
            rangeResiduals: near(0.25),
            status: 'Used',
          },
          {
            prn: 12,
            elevation: rad(10),
            azimuth: rad(300),
            snr: near(31),
            rangeResiduals: near(-1.5),
            status: 'Used',
          },
          { prn: 49, elevation: rad(25), azimuth: rad(190), status: 'Not tracked' },
        ],
      },
    ],
    [
      129542,
      {
        rmsOfPositionUncertainty: near(1.1),
        stdOfMajorAxis: near(0.8),
        stdOfMinorAxis: near(0.5),
        orientationOfMajorAxis: rad(30),
        stdOfLatError: near(0.7),
        stdOfLonError: near(0.6),
        stdOfAltError: near(1.4),
      },
    ],
    [
      129545,
      {
        integrityFlag: 'Caution',
        latitudeExpectedError: near(1.2),
        longitudeExpectedError: near(1.3),
        altitudeExpectedError: near(2.4),
        svIdOfMostLikelyFailedSat: 12,
        estimateOfPseudorangeBias: near(3.5),
        stdDeviationOfBias: near(0.9),
      },
    ],
  ])('%d', (pgn, fields) => {
    expect(seen(messages, pgn)).toMatchObject(fields);
  });

  it('129545 is off unless it is turned on', () => {
    expect(dataPgns(converted(log))).toEqual(dataPgns(messages).filter((pgn) => pgn !== 129545));
  });
});

describe('each kind of receiver yields all that it can', () => {
  it('RMC alone, with no invented quality, satellites or HDOP', () => {
    const messages = converted(epochs(2, 1, (seconds) => [rmc(seconds, { rest: '3.0,W,D' })]));
    expect(dataPgns(messages)).toEqual([126992, 127258, 129025, 129026, 129027, 129028, 129029, 129033]);
    const fix = seen(messages, 129029);
    expect(fix).toMatchObject({
      date: '2024.06.15',
      method: 'DGNSS fix',
      integrity: 'No integrity checking',
    });
    for (const field of ['numberOfSvs', 'hdop', 'pdop', 'altitude', 'geoidalSeparation'])
      expect(fix[field] ?? null).toBeNull();
    expect(seen(messages, 127258).variation).toEqual(rad(-3));
  });

  it('Bin1 and Bin2 alone', () => {
    const messages = converted(epochs(2, 1, (seconds) => [bin1(saturday(seconds)), bin2({ used: 0b11 })]));
    expect(seen(messages, 129029)).toMatchObject({
      date: '2024.06.15',
      time: '12:00:01',
      altitude: 52.5,
      numberOfSvs: 11,
      pdop: near(1.5),
    });
    // 3 m/s north and 4 m/s west
    expect(seen(messages, 129026)).toMatchObject({ cog: rad(360 - 53.1301), sog: near(5) });
    expect(seen(messages, 129539)).toMatchObject({ actualMode: '3D', hdop: near(0.9), vdop: near(1.2) });
  });

  it('Bin3 alone', () => {
    const messages = converted([bin3(saturday(NOON))]);
    expect(seen(messages, 129029)).toMatchObject({
      latitude: -33.5,
      longitude: -70.25,
      method: 'RTK Fixed Integer',
      pdop: near(1),
    });
    expect(seen(messages, 127257)).toMatchObject({ yaw: rad(-90), pitch: rad(3), roll: rad(-6) });
    expect(seen(messages, 129539).tdop).toEqual(near(0.5));
    // The covariance [[5, 4], [4, 5]] has the eigenvalues 9 and 1, the larger along 45°.
    expect(seen(messages, 129542)).toMatchObject({
      stdOfMajorAxis: 3,
      stdOfMinorAxis: 1,
      orientationOfMajorAxis: rad(45),
    });
  });

  it('Bin3 from a receiver with one antenna sends no heading PGNs', () => {
    expect(
      dataPgns(converted([bin3(saturday(NOON), { attitudeStatus: 0 })])).filter((pgn) => pgn >> 8 === 0x1f1),
    ).toEqual([]);
  });

  it('FVI alone, in decimal degrees and ellipsoidal height', () => {
    const messages = converted([
      `PSAT,FVI,${T},-12.345678901,130.987654321,61.25,0.01,0.02,0.03,10.5,0.1,1.5,0.1,-2.5,0.2,1.0,0.0,0.0,1.0,0.1,1.2,0.0,52,1.0,2.0,14,13,4,1,120.0,1`,
    ]);
    expect(seen(messages, 129029)).toMatchObject({
      latitude: near(-12.345678901, 10),
      altitude: 61.25,
      method: 'RTK Fixed Integer',
    });
    expect(seen(messages, 129026)).toMatchObject({ cog: rad(90), sog: 1 });
    expect(seen(messages, 127250).heading).toEqual(rad(10.5));
    expect(seen(messages, 129542).stdOfAltError).toEqual(near(0.03));
  });

  it.each([
    [`GNGNS,${T},${PLACE},NAF,15,0.7,12.5,40.0,1.0,0007`, 129029, { method: 'RTK float', numberOfSvs: 15 }],
    [`GPGLL,${PLACE},${T},A`, 129029, { method: 'GNSS fix', latitude: 54.5 }],
    ['INTHS,77.5,A', 127250, { heading: rad(77.5), reference: 'True' }],
    [
      'HCHDG,100.0,2.0,W,5.0,E',
      127250,
      { heading: rad(100), deviation: rad(-2), variation: rad(5), reference: 'Magnetic' },
    ],
    ['HCHDM,101.0,M', 127250, { heading: rad(101), reference: 'Magnetic' }],
    [
      `PASHR,${T},010.00,T,+01.50,-02.50,+0.25,0.1,0.1,0.2,1`,
      127257,
      { yaw: rad(10), roll: rad(1.5), pitch: rad(-2.5) },
    ],
    ['PSAT,INTLT,1.25,-3.5', 127257, { pitch: rad(1.25), roll: rad(-3.5) }],
    [Buffer.from(':010002 -0042F 0150 -0275\r\n'), 127257, { roll: rad(1.5), pitch: rad(-2.75) }],
    [Buffer.from(':010002 -0042F 0150 -0275\r\n'), 127252, { heave: near(-0.42) }],
    ['GPRRE,2,05,+0.4,12,-0.2,1.5,2.5', 129542, { rmsOfPositionUncertainty: 1.5, stdOfAltError: 2.5 }],
    ['GPVTG,,T,45.0,M,2.0,N,3.7,K,A', 129026, { cogReference: 'Magnetic', cog: rad(45) }],
  ])('%s', (message, pgn, fields) => {
    expect(seen(converted([message]), pgn)).toMatchObject(fields);
  });
});

describe('the edges of the globe and the compass', () => {
  it.each([
    ['3330.0000,S,07015.0000,W', -33.5, -70.25],
    ['3330.0000,S,15115.0000,E', -33.5, 151.25],
    ['0000.0600,N,00000.0600,W', 0.001, -0.001],
    ['9000.0000,N,18000.0000,W', 90, -180],
  ])('%s', (place, latitude, longitude) => {
    const messages = converted([gga(NOON, { place })]);
    for (const pgn of [129025, 129029]) {
      expect(seen(messages, pgn)).toMatchObject({
        latitude: near(latitude, 7),
        longitude: near(longitude, 7),
      });
    }
  });

  it('crossing the antimeridian is a small step east, not 360° west', () => {
    const messages = converted([
      gga(NOON, { place: '1700.0000,S,17959.9990,E' }),
      gga(NOON + 0.1, { place: '1700.0000,S,17959.9980,W' }),
    ]);
    expect(valuesOf(messages, positionDeltaPgn)).toMatchObject([{ longitudeDeltaDeg: near(0.003 / 60, 8) }]);
  });

  it('359.99° stays just short of north, and 360° is north', () => {
    const messages = converted([gga(NOON), vtg(359.99), hdt(359.99), 'PSAT,INTLT,0,0']);
    expect(seen(messages, 127250).heading).toEqual(rad(359.99));
    expect(seen(messages, 129026).cog).toEqual(rad(359.99));
    expect(seen(messages, 127257).yaw).toEqual(rad(-0.01));
    expect(seen(converted([hdt(360)]), 127250).heading).toBe(0);
  });

  it('an absurd speed is "out of range", and does not wrap into a believable one', () => {
    const [message] = ofPgn(converted([gga(NOON), 'GPVTG,90.0,T,,M,1400.0,N,,K,A']), 129026);
    expect([...message!.data.subarray(4, 6)]).toEqual([0xfe, 0xff]);
  });
});

describe('validity flags decide, not the presence of numbers', () => {
  it.each([
    gga(NOON, { quality: 0 }),
    rmc(NOON, { status: 'V' }),
    rmc(NOON, { rest: ',,N' }),
    `GPGLL,${PLACE},${T},V,N`,
    `GNGNS,${T},${PLACE},NN,15,0.7,12.5,40.0,,`,
    bin1(saturday(NOON), { navMode: 0 }),
    bin1(saturday(NOON), { navMode: 77 }),
  ])('coordinates stay in a message whose flag says the fix is lost: %#', (message) => {
    const messages = converted([message, 'GPVTG,90.0,T,,M,10.0,N,18.5,K']);
    expect(seen(messages, 129029).method).toBe('no GNSS');
    expect(seen(messages, 129029).latitude ?? null).toBeNull();
    expect(seen(messages, 129025).latitude ?? null).toBeNull();
    expect(seen(messages, 129026).sog ?? null).toBeNull();
  });

  it('quality 1 with 00 satellites is a fix', () => {
    const messages = converted([gga(NOON, { rest: '00,1.0,12.5,M,40.0,M,,' })]);
    expect(seen(messages, 129029)).toMatchObject({ method: 'GNSS fix', numberOfSvs: 0 });
  });

  it.each([
    [['GPHDT,,T', 'GPROT,,V', `PSAT,HPR,${T},,,,`]],
    [['GPROT,12.0,V']],
    [['GPTHS,85.0,V', hdt(85)]],
    [[hdt(85), 'GPTHS,85.0,V']],
    [[`PASHR,${T},010.00,T,+01.50,-02.50,+0.25,0.1,0.1,0.2,0`]],
    [[Buffer.from(':010002 -0042h 0150 -0275\r\n')]],
  ])('a receiver that never gave a valid heading sends no heading PGNs: %#', (sentences) => {
    expect(dataPgns(converted([gga(NOON), ...sentences]))).toEqual([126992, 129025, 129029, 129033, 129539]);
  });

  it('an empty roll in HPR leaves the roll of the tilt sensor, and the pitch of HPR wins', () => {
    const messages = converted(
      epochs(3, 1, (seconds) => [`PSAT,HPR,${clockText(seconds)},10.0,2.0,,N`, 'PSAT,INTLT,9.0,-4.0']),
    );
    expect(seen(messages, 127257)).toMatchObject({ pitch: rad(2), roll: rad(-4) });
  });

  it('the date in a void RMC is not sent', () => {
    expect(ofPgn(converted([rmc(NOON, { status: 'V', date: '060180' })]), 126992)).toEqual([]);
  });
});

describe('altitude', () => {
  it('is above sea level on request, also for a binary height', () => {
    const toml = '[data]\naltitude = "sea-level"';
    expect(seen(converted([gga(NOON)], toml), 129029).altitude).toBe(12.5);
    expect(seen(converted([gga(NOON), bin1(saturday(NOON))], toml), 129029).altitude).toBe(52.5 - 40);
  });

  it('is not available where the separation that it needs is missing', () => {
    expect(seen(converted([gga(NOON, { rest: '09,0.9,12.5,M,,,,' })]), 129029).altitude ?? null).toBeNull();
  });

  it('has no delta in an epoch that did not measure it', () => {
    const deltas = valuesOf(converted([gga(NOON), rmc(NOON), rmc(NOON + 0.1)]), altitudeDeltaPgn);
    expect(deltas).toMatchObject([{ timeDeltaSeconds: near(0.1), altitudeDeltaM: null }]);
  });
});

it('pitch, roll and heave can each be inverted', () => {
  const log = [`PASHR,${T},010.00,T,+01.50,-02.50,+0.25,0.1,0.1,0.2,1`];
  expect(seen(converted(log, '[data]\ninvert_pitch = true'), 127257)).toMatchObject({
    pitch: rad(2.5),
    roll: rad(1.5),
  });
  expect(seen(converted(log, '[data]\ninvert_roll = true'), 127257)).toMatchObject({
    pitch: rad(-2.5),
    roll: rad(-1.5),
  });
  expect(seen(converted(log, '[data]\ninvert_heave = true'), 127252).heave).toBe(-0.25);
});

describe('127258 names its source truthfully', () => {
  const variation = (log: string[], toml = '') => valuesOf(converted(log, toml), magneticVariationPgn);
  const at = (date: string, rest = ',,A') => [rmc(NOON, { place: '8000.0000,N,00000.0000,E', date, rest })];

  it("the model: NOAA's test value for 80° N 0° E at 2025.0 is 1.28°", () => {
    expect(variation(at('010125'))).toMatchObject([{ source: 9, variationRad: rad(1.28) }]);
  });

  it('no model outside its years', () => {
    expect([...variation(at('311224')), ...variation(at('010130'))]).toEqual([]);
  });

  it('the receiver before the model, and a manual value before both', () => {
    expect(variation(at('010125', '7.0,W,A'))).toMatchObject([{ source: 3, variationRad: rad(-7) }]);
    expect(variation(at('010125', '7.0,W,A'), '[data]\nvariation_deg = 2')).toMatchObject([
      { source: 0, variationRad: rad(2) },
    ]);
  });

  it("VTG's two courses either side of north, and not one course printed twice", () => {
    expect(variation([gga(NOON), 'GPVTG,2.0,T,358.0,M,5.0,N,,K,A'])).toMatchObject([
      { variationRad: rad(4) },
    ]);
    expect(variation([gga(NOON), 'GPVTG,2.0,T,2.0,M,5.0,N,,K,A'])).toEqual([]);
  });
});

describe('the sky', () => {
  const skies = (log: string[]) =>
    valuesOf(converted([gga(NOON), ...log]), satellitesInViewPgn).map(({ satellites }) =>
      satellites.map(({ system, prn, snrDb, status }) =>
        `${system ?? ''}:${prn} ${snrDb} ${status === 2 ? 'used' : ''}`.trim(),
      ),
    );
  const used = (numbers: string, system: number) =>
    `GNGSA,A,3,${[...numbers.split(','), ...Array(12).fill('')].slice(0, 12).join()},1.5,0.9,1.2,${system}`;

  it('is never split over several messages: one has the best 18, used satellites first', () => {
    const pages = Array.from({ length: 6 }, (_, page) => {
      const satellites = [1, 2, 3, 4]
        .map((slot) => page * 4 + slot)
        .map((prn) => `${prn},30,100,${20 + prn}`);
      return `GPGSV,6,${page + 1},24,${satellites.join()}`;
    });
    const strongest = Array.from({ length: 17 }, (_, index) => `:${8 + index} ${28 + index}`);
    expect(skies([used('01', 1), ...pages])).toEqual([[':1 21 used', ...strongest]]);
  });

  it('has a satellite once, with its strongest signal, when GSV lists it for each', () => {
    expect(skies(['GPGSV,1,1,01,05,45,120,38,1', 'GPGSV,1,1,01,05,45,120,44,6'])).toEqual([[':5 44']]);
  });

  it.each([
    ['system 4, as in NMEA 4.11', '21', 4, 'GBGSV,1,1,01,21,45,120,40,1'],
    ['system 5, as in the manual', '21', 5, 'GBGSV,1,1,01,21,45,120,40,1'],
    ['numbers shifted by 100', '21', 5, 'GBGSV,1,1,01,121,45,120,40,1'],
    ['numbers shifted by 200', '221', 4, 'BDGSV,1,1,01,221,45,120,40'],
  ])('knows BeiDou by %s', (_, number, system, gsv) => {
    expect(skies([used(number, system), gsv, 'GPGSV,1,1,01,21,10,10,30,1'])).toEqual([
      [':21 30', '3:21 40 used'],
    ]);
  });

  it('takes system 5 for QZSS where BeiDou is system 4', () => {
    const log = [used('02', 5), used('', 4), 'GQGSV,1,1,01,02,45,120,40,1', 'GBGSV,1,1,01,02,45,120,35,1'];
    expect(skies(log)).toEqual([['3:2 35', '4:194 40 used']]);
  });

  it('names in 129029 only the systems that are still in the fix', () => {
    // Ten fixes a second; the lists come once a second, and GLONASS drops out after two.
    const log = epochs(60, 0.1, (seconds, index) => [
      gga(seconds),
      ...(index % 10 === 0 ? [used('05', 1)] : []),
      ...(index === 0 || index === 10 ? [used('70', 2)] : []),
      ...(index % 10 === 0 ? ['GPGSV,1,1,01,05,45,120,40,1'] : []),
    ]);
    const systems = ofPgn(converted(log), 129029).map((message) => canboatFields(message).gnssType);
    expect([systems[0], systems[2], systems.at(-1)]).toEqual(['GPS+GLONASS', 'GPS+GLONASS', 'GPS']);
  });

  it('counts the thirteenth satellite of a system, which comes in a second GSA', () => {
    const log = [
      used('1,2,3,4,5,6,7,8,9,10,11,12', 1),
      used('13', 1),
      'GPGSV,1,1,02,01,45,120,40,13,45,120,41,1',
    ];
    expect(skies(log)).toEqual([[':1 40 used', ':13 41 used']]);
  });
});
