import { describe, expect, it } from 'vitest';
import { SENTENCES } from '../../../src/receiver/sentences/index.js';
import { sentence } from '../../support/bytes.js';
import { parseChunks } from '../../support/receiver-parser.js';

const near = (value: number) => expect.closeTo(value, 11);
const NOON = 12 * 3600;

function decode(body: string) {
  const { messages, discards } = parseChunks(sentence(body));
  expect(discards).toEqual([]);
  return messages[0];
}

const FAULT = {
  utcSeconds: NOON,
  latitudeErrorM: 1.1,
  longitudeErrorM: 1.2,
  altitudeErrorM: 2.3,
  failedSatelliteId: 7,
  probability: 0.001,
  biasM: -4.5,
  biasErrorM: 0.6,
};
const CHANNEL = {
  firmware: 'P030-1.002',
  serialNumber: '4711',
  frequencyKhz: 303.5,
  frequencyMode: 'D',
  bitRateBps: 100,
  bitRateMode: 'A',
  signalDbUvPerM: -3,
  snrDb: 14,
  throughputPercent: 96,
  wordErrorPercent: 4,
  stationId: 491,
  health: 0,
  periodSeconds: 5,
};

// Every field has a value of its own, so that two swapped fields show.
const EXAMPLES: [string, string, object][] = [
  [
    'GGA',
    'GPGGA,120001.25,5430.6000,N,01015.3000,E,2,09,0.8,4.2,M,-40.1,M,3.5,0136',
    {
      talker: 'GP',
      utcSeconds: NOON + 1.25,
      latitudeDeg: near(54.51),
      longitudeDeg: near(10.255),
      quality: 2,
      satellitesUsed: 9,
      hdop: 0.8,
      altitudeM: 4.2,
      geoidSeparationM: -40.1,
      correctionAgeSeconds: 3.5,
      stationId: 136,
    },
  ],
  [
    'GNS',
    'GNGNS,120000,3345.00,S,07130.00,W,RAN,17,0.6,12.5,22.5,1.0,0044,S',
    {
      talker: 'GN',
      utcSeconds: NOON,
      latitudeDeg: -33.75,
      longitudeDeg: -71.5,
      mode: 'RAN',
      satellitesUsed: 17,
      hdop: 0.6,
      altitudeM: 12.5,
      geoidSeparationM: 22.5,
      correctionAgeSeconds: 1,
      stationId: 44,
      navigationStatus: 'S',
    },
  ],
  [
    'GLL',
    'GPGLL,0030.00,S,17959.40,W,120000.00,V,N',
    {
      talker: 'GP',
      latitudeDeg: -0.5,
      longitudeDeg: near(-179.99),
      utcSeconds: NOON,
      status: 'V',
      mode: 'N',
    },
  ],
  [
    'RMC',
    'GNRMC,120000.00,A,9000.00,N,18000.00,E,6.5,359.99,290224,4.5,W,D,C',
    {
      talker: 'GN',
      utcSeconds: NOON,
      status: 'A',
      latitudeDeg: 90,
      longitudeDeg: 180,
      speedKnots: 6.5,
      courseTrueDeg: 359.99,
      date: { year: 2024, month: 2, day: 29 },
      variationDeg: -4.5,
      mode: 'D',
      navigationStatus: 'C',
    },
  ],
  [
    'VTG',
    'GPVTG,36.1,T,31.8,M,5.0,N,9.26,K,E',
    { talker: 'GP', courseTrueDeg: 36.1, courseMagneticDeg: 31.8, speedKnots: 5, speedKmh: 9.26, mode: 'E' },
  ],
  [
    'ZDA',
    'GPZDA,235960.50,31,12,2016,-03,30',
    {
      talker: 'GP',
      utcSeconds: 86_400.5,
      date: { year: 2016, month: 12, day: 31 },
      zoneHours: -3,
      zoneMinutes: 30,
    },
  ],
  [
    'DTM',
    'GPDTM,999,B,0.08,S,0.07,E,-47.7,W84',
    {
      talker: 'GP',
      localDatum: '999',
      subdivision: 'B',
      latitudeOffsetMinutes: -0.08,
      longitudeOffsetMinutes: 0.07,
      altitudeOffsetM: -47.7,
      referenceDatum: 'W84',
    },
  ],
  [
    'GSA',
    'GNGSA,M,3,02,,11,,,,,,,,,36,1.7,0.8,1.5,5',
    {
      talker: 'GN',
      selection: 'M',
      fixType: 3,
      satelliteIds: [2, 11, 36],
      pdop: 1.7,
      hdop: 0.8,
      vdop: 1.5,
      systemId: 5,
    },
  ],
  [
    'GSV',
    'GBGSV,3,3,10,21,-02,301,,22,82,135,44,B',
    {
      talker: 'GB',
      sentenceCount: 3,
      sentenceNumber: 3,
      satellitesInView: 10,
      satellites: [
        { id: 21, elevationDeg: -2, azimuthDeg: 301, snrDbHz: null },
        { id: 22, elevationDeg: 82, azimuthDeg: 135, snrDbHz: 44 },
      ],
      signalId: 11,
    },
  ],
  [
    'GST',
    'GPGST,120000,0.4,0.9,0.5,171.2,0.8,0.6,1.4',
    {
      talker: 'GP',
      utcSeconds: NOON,
      rangeRmsM: 0.4,
      semiMajorM: 0.9,
      semiMinorM: 0.5,
      orientationDeg: 171.2,
      latitudeErrorM: 0.8,
      longitudeErrorM: 0.6,
      altitudeErrorM: 1.4,
    },
  ],
  [
    'GRS',
    'GNGRS,120000,1,-0.4,,1.2,,,,,,,,,,3,7',
    {
      talker: 'GN',
      utcSeconds: NOON,
      residualMode: 1,
      residualsM: [-0.4, null, 1.2],
      systemId: 3,
      signalId: 7,
    },
  ],
  [
    'RRE',
    'GPRRE,2,05,-0.3,12,+0.7,1.5,2.5',
    {
      talker: 'GP',
      satellitesUsed: 2,
      residuals: [
        { id: 5, residualM: -0.3 },
        { id: 12, residualM: 0.7 },
      ],
      horizontalErrorM: 1.5,
      verticalErrorM: 2.5,
    },
  ],
  [
    'GBS',
    'GNGBS,120000,1.1,1.2,2.3,07,0.001,-4.5,0.6,3,7',
    { talker: 'GN', ...FAULT, systemId: 3, signalId: 7 },
  ],
  [
    'PSAT,GBS',
    'PSAT,GBS,120000,1.1,1.2,2.3,07,0.001,-4.5,0.6,2,3,7',
    { ...FAULT, integrity: 2, systemId: 3, signalId: 7 },
  ],
  ['HDT', 'HEHDT,359.99,T', { talker: 'HE', headingTrueDeg: 359.99 }],
  ['THS', 'GNTHS,0.01,E', { talker: 'GN', headingTrueDeg: 0.01, mode: 'E' }],
  [
    'HDG',
    'HCHDG,98.3,0.5,W,12.6,E',
    { talker: 'HC', headingSensorDeg: 98.3, deviationDeg: -0.5, variationDeg: 12.6 },
  ],
  ['HDM', 'HCHDM,201.4,M', { talker: 'HC', headingMagneticDeg: 201.4 }],
  ['ROT', 'HEROT,-31.5,A', { talker: 'HE', rateDegPerMinute: -31.5, status: 'A' }],
  ['HEV', 'GPHEV,-0.27', { talker: 'GP', heaveM: -0.27 }],
  [
    'PASHR',
    'PASHR,120000.00,081.25,T,+02.50,-01.75,+00.30,0.11,0.12,0.13,2,1',
    {
      utcSeconds: NOON,
      headingTrueDeg: 81.25,
      rollDeg: 2.5,
      pitchDeg: -1.75,
      heaveM: 0.3,
      rollErrorDeg: 0.11,
      pitchErrorDeg: 0.12,
      headingErrorDeg: 0.13,
      quality: 2,
      inertialStatus: 1,
    },
  ],
  [
    'PSAT,HPR',
    'PSAT,HPR,120000.00,81.25,-1.75,2.5,G',
    { utcSeconds: NOON, headingTrueDeg: 81.25, pitchDeg: -1.75, rollDeg: 2.5, headingSource: 'G' },
  ],
  ['PSAT,INTLT', 'PSAT,INTLT,-1.75,2.5', { pitchDeg: -1.75, rollDeg: 2.5 }],
  [
    'PSAT,FVI',
    'PSAT,FVI,120000.00,-33.856789012,151.215123456,27.1234,0.011,0.012,0.013,81.250,0.140,-1.750,0.150,2.500,0.160,3.000,-4.000,0.050,5.000,0.700,0.800,0.900,153.0,334900.123,6252288.456,25,24,4,1,812.5,2',
    {
      utcSeconds: NOON,
      latitudeDeg: -33.856789012,
      longitudeDeg: 151.215123456,
      ellipsoidalHeightM: 27.1234,
      latitudeErrorM: 0.011,
      longitudeErrorM: 0.012,
      altitudeErrorM: 0.013,
      headingTrueDeg: 81.25,
      headingErrorDeg: 0.14,
      pitchDeg: -1.75,
      pitchErrorDeg: 0.15,
      rollDeg: 2.5,
      rollErrorDeg: 0.16,
      velocityEastMps: 3,
      velocityNorthMps: -4,
      velocityUpMps: 0.05,
      speedMps: 5,
      baselineEastM: 0.7,
      baselineNorthM: 0.8,
      baselineUpM: 0.9,
      projectionZone: 153,
      eastingM: 334900.123,
      northingM: 6252288.456,
      satellitesUsed: 25,
      secondarySatellitesUsed: 24,
      quality: 4,
      headingStatus: 1,
      baseDistanceM: 812.5,
      correctionAgeSeconds: 2,
    },
  ],
  [
    'PSAT,ATTSTAT',
    'PSAT,ATTSTAT,1,0.500,0.498,81.25,N,-1.75,2.5,P,19,(,L1,G1,)(,11,9,)(,A,C,)(,10,8)',
    {
      antennaId: 1,
      movingBaseline: false,
      enteredSeparationM: 0.5,
      measuredSeparationM: 0.498,
      headingTrueDeg: 81.25,
      headingSource: 'N',
      pitchDeg: -1.75,
      rollDeg: 2.5,
      antennaAxis: 'P',
      secondarySatellitesUsed: 19,
      signals: [
        { signal: 'L1', satellitesTracked: 11, satellitesUsed: 10, snrGrade: 'A' },
        { signal: 'G1', satellitesTracked: 9, satellitesUsed: 8, snrGrade: 'C' },
      ],
    },
  ],
  [
    'PSAT,VCT',
    'PSAT,VCT,1,120000.00,36.87,-1.75,2.5,N,5.0,4.0,3.0,-0.15',
    {
      antennaPair: 1,
      utcSeconds: NOON,
      headingTrueDeg: 36.87,
      pitchDeg: -1.75,
      rollDeg: 2.5,
      headingSource: 'N',
      measuredSeparationM: 5,
      northM: 4,
      eastM: 3,
      upM: -0.15,
    },
  ],
  [
    'PSAT,BLV',
    'PSAT,BLV,120000.00,140625,-120.5,64.25,1.5,0021,5,18,1.4',
    {
      utcSeconds: NOON,
      date: { year: 2025, month: 6, day: 14 },
      northM: -120.5,
      eastM: 64.25,
      upM: 1.5,
      stationId: 21,
      quality: 5,
      satellitesUsed: 18,
      pdop: 1.4,
    },
  ],
  [
    'PSAT,RTKPROG',
    'PSAT,RTKPROG,1,0,17,120.5,3.5,1.5,3',
    { ready: 1, fixed: 0, satellitesUsed: 17, sums: [120.5, 3.5, 1.5], baseSystemsMask: 3 },
  ],
  [
    'PSAT,RTKSTAT',
    'PSAT,RTKSTAT,FLT,RTCM3,2,00FF,12.5,(,L1,E5A,)(,9,6,)(,A,D,),3,1,0.25,0C0,7',
    {
      mode: 'FLT',
      correctionType: 'RTCM3',
      correctionAgeSeconds: 2,
      subscriptionMask: 255,
      baseDistanceKm: 12.5,
      signals: [
        { signal: 'L1', satellitesUsed: 9, snrGrade: 'A' },
        { signal: 'E5A', satellitesUsed: 6, snrGrade: 'D' },
      ],
      roverSlips: 3,
      baseSlips: 1,
      horizontalErrorM: 0.25,
      accuracyMask: 0xc0,
      scintillation: 7,
    },
  ],
  [
    'RD1',
    'RD1,345600,2370,1575.4200,1,0-4,72,0.5,-3,1F,3B,136,26789AB',
    {
      timeOfWeekSeconds: 345_600,
      gpsWeek: 2370,
      frequencyMhz: 1575.42,
      dspLock: '1',
      bitErrorRates: '0-4',
      gain: 72,
      synthesizer: 0.5,
      doppler: -3,
      trackingStatus: '1F',
      solutionStatus: '3B',
      correctionStatus: '136',
      satelliteCounts: {
        tracked: 11,
        withEphemeris: 10,
        healthy: 9,
        usable: 8,
        aboveMask: 7,
        corrected: 6,
        uncorrected: 2,
      },
    },
  ],
  // 0xA10D00 / 2048 = 5153.625; 0x400000 is a quarter turn; 0x7FE is -2 in 11 bits.
  [
    'ALM',
    'GPALM,31,2,05,2370,00,4000,10,1000,FF00,A10D00,400000,C00000,200000,400,7FE',
    {
      talker: 'GP',
      sentenceCount: 31,
      sentenceNumber: 2,
      prn: 5,
      gpsWeek: 2370,
      health: 0,
      eccentricity: 1 / 128,
      referenceTimeSeconds: 65_536,
      inclinationDeg: 54 + 180 / 128,
      rightAscensionRateDegPerSecond: -180 / 2 ** 30,
      sqrtSemiMajorAxisSqrtM: 5153.625,
      argumentOfPerigeeDeg: 90,
      ascendingNodeLongitudeDeg: -90,
      meanAnomalyDeg: 45,
      clockBiasSeconds: -1 / 1024,
      clockDrift: -(2 ** -37),
    },
  ],
  [
    'MLA',
    'GLMLA,24,3,07,531,85,0102,03,0405,0607,08090A,0B0C0D,0E0F10,111213,014,015',
    {
      talker: 'GL',
      sentenceCount: 24,
      sentenceNumber: 3,
      slot: 7,
      day: 531,
      healthAndFrequencyRaw: 0x85,
      eccentricityRaw: 0x102,
      periodRateRaw: 3,
      argumentOfPerigeeRaw: 0x405,
      timeCorrectionHighRaw: 0x607,
      periodCorrectionRaw: 0x8090a,
      ascendingNodeTimeRaw: 0xb0c0d,
      ascendingNodeLongitudeRaw: 0xe0f10,
      inclinationCorrectionRaw: 0x111213,
      timeCorrectionLowRaw: 0x14,
      clockShiftRaw: 0x15,
    },
  ],
  [
    'CRMSK',
    'CRMSK,303.5,M,200,A,10',
    { frequencyKhz: 303.5, frequencyMode: 'M', bitRateBps: 200, bitRateMode: 'A', periodSeconds: 10 },
  ],
  ['CRMSS', 'CRMSS,48,21,303.5,200', { signalDbUvPerM: 48, snrDb: 21, frequencyKhz: 303.5, bitRateBps: 200 }],
  ['PCSI,ACK', 'PCSI,ACK,7,2', { command: '7,2' }],
  ['PCSI,CS0', 'PCSI,CS0,P030-1.002,4711,303.5,D,100,A,-3,14,96,4,491,0,5,36', { ...CHANNEL, gainDb: 36 }],
  ['PCSI,CS1', 'PCSI,CS1,P030-1.002,4711,303.5,D,100,A,-3,14,96,4,491,0,5', { ...CHANNEL, gainDb: null }],
  [
    'PCSI,3,2',
    'PCSI,3,2, 491,North Cape Lt.,3035,1,74,0,0,-1,12',
    {
      stationId: 491,
      name: 'North Cape Lt.',
      frequencyKhz: 303.5,
      status: 1,
      distanceNauticalMiles: 74,
      health: -1,
      wordErrorPercent: 12,
    },
  ],
  [
    'PCSI,3,3',
    'PCSI,3,3,0760,0761,0491,North Cape,3035,19838,-1911,1,2',
    {
      primaryReferenceId: 760,
      secondaryReferenceId: 761,
      stationId: 491,
      name: 'North Cape',
      frequencyKhz: 303.5,
      latitudeDeg: 54.5,
      longitudeDeg: -10.5,
      datum: 1,
      status: 2,
    },
  ],
  [
    'PCSI,SEARCH',
    'PCSI,41,3035,491,0E,12,-0004',
    {
      channels: [
        {
          channel: 41,
          frequencyKhz: 303.5,
          stationId: 491,
          channelInfo: '0E',
          snrDb: 12,
          signalDbUvPerM: -4,
        },
      ],
    },
  ],
  ['PCSI', 'PCSI,S/N:00004711', {}],
];

describe('every sentence', () => {
  it.each(EXAMPLES)('%s', (type, body, fields) => {
    const text = /^(CR|PCSI)/.test(type) ? { text: body } : {};
    expect(decode(body)).toEqual({ type, ...text, ...fields });
  });

  it.each(EXAMPLES)('%s is the same without its checksum', (_type, body) => {
    const { messages } = parseChunks('$GPHDT,1.0,T\n', `$${body}\n`);
    expect(messages[1]).toEqual(decode(body));
  });

  it('TSS1', () => {
    expect(parseChunks(':0AFFF0 -0125h 0350 -1075\r\n').messages).toEqual([
      {
        type: 'TSS1',
        horizontalAccelerationMps2: 0.383,
        verticalAccelerationMps2: -0.01,
        heaveM: -1.25,
        status: 'h',
        rollDeg: 3.5,
        pitchDeg: -10.75,
      },
    ]);
  });

  it('has an example here', () => {
    expect(SENTENCES.map(({ type }) => type).sort()).toEqual(
      [...EXAMPLES.map(([type]) => type), 'TSS1'].sort(),
    );
  });
});

it.each<[string, string, object]>([
  [
    'GGA is empty without a fix',
    'GPGGA,,,,,,0,,,,,,,,',
    { utcSeconds: null, latitudeDeg: null, quality: 0, altitudeM: null },
  ],
  ['HDT is empty without a heading', 'GPHDT,,T', { headingTrueDeg: null }],
  ['HPR has an empty roll', 'PSAT,HPR,120000.00,81.2,1.5,,N', { pitchDeg: 1.5, rollDeg: null }],
  [
    'HPR has a time and nothing else',
    'PSAT,HPR,120000.00',
    { utcSeconds: NOON, headingTrueDeg: null, headingSource: null },
  ],
  ['ROT is void', 'GPROT,,V', { rateDegPerMinute: null, status: 'V' }],
  ['HEV has a trailing comma', 'GPHEV,0.5,', { heaveM: 0.5 }],
  [
    'PASHR has ten fields',
    'PASHR,120000.00,81.2,T,1,2,3,0.1,0.1,0.1,1',
    { quality: 1, inertialStatus: null },
  ],
  ["PASHR is one of Ashtech's own", 'PASHR,POS,0,06', { type: 'unknown-sentence', address: 'PASHR' }],
  ['a proprietary address ends like a standard one', 'PGRMC,A,218.8,100', { type: 'unknown-sentence' }],
  [
    'a PSAT name only starts like a known one',
    'PSAT,HPRX,1',
    { type: 'unknown-sentence', text: 'PSAT,HPRX,1' },
  ],
  [
    'RMC ends after the variation',
    'GPRMC,120000,A,5430.6,N,01015.3,E,1,2,311299,3,E',
    { date: { year: 1999 }, mode: null },
  ],
  [
    "RMC lacks the variation's letter field",
    'GPRMC,120000,A,5430.6,N,01015.3,E,1,2,010125,,N',
    { variationDeg: null, mode: 'N' },
  ],
  ['a variation has no direction', 'HCHDG,10.0,,,4.5,', { headingSensorDeg: 10, variationDeg: null }],
  ['a date is all zeros', 'GPZDA,120000,00,00,0000,,', { utcSeconds: NOON, date: null }],
  [
    'GGA has extra fields',
    'GPGGA,120000,5430.6,N,01015.3,E,1,5,1,2,M,3,M,,AAAA,4.9,x',
    { altitudeM: 2, stationId: null },
  ],
  [
    'GSA has no system',
    'GPGSA,A,3,01,02,03,04,05,06,07,08,09,10,11,12,3,2,1',
    { pdop: 3, vdop: 1, systemId: null },
  ],
  [
    'GSA has a decimal in the place of the system',
    'GPGSA,A,3,01,,,,,,,,,,,,5.1,1.3,4.9,3.3',
    { pdop: 5.1, systemId: null },
  ],
  [
    'GSA has fourteen places',
    'GPGSA,A,3,01,,,,,,,,,,,,13,14,2.1,1.1,1.8',
    { satelliteIds: [1, 13, 14], pdop: 2.1 },
  ],
  ['GSV has a signal and no satellite', 'GPGSV,1,1,00,1', { satellites: [], signalId: 1 }],
  [
    'GSV has a signal and an extra field',
    'GPGSV,1,1,01,07,10,020,30,6,',
    { satellites: [{ id: 7 }], signalId: 6 },
  ],
  [
    'GSV lacks its last empty field',
    'GPGSV,1,1,01,07,10,020',
    { satellites: [{ id: 7, azimuthDeg: 20, snrDbHz: null }] },
  ],
  ['GSV is padded', 'GPGSV,1,1,01,07,10,020,30,,,,,,,,,,,,,1', { satellites: [{ id: 7 }], signalId: 1 }],
  ['RRE is padded', 'GPRRE,1,05,0.3,,,,,1.5,2.5', { residuals: [{ id: 5 }], horizontalErrorM: 1.5 }],
  [
    'ATTSTAT has a moving baseline',
    'PSAT,ATTSTAT,1,MOV,0.7,10,G,1,2,R,9,(,)(,)(,)(,)',
    { movingBaseline: true, measuredSeparationM: 0.7, signals: [] },
  ],
  ['RTKPROG has an empty first field', 'PSAT,RTKPROG,,1,0,17,9,2,1,3', { ready: 1, baseSystemsMask: 3 }],
  [
    'RTKSTAT is far beyond 82 bytes',
    `PSAT,RTKSTAT,FIX,ROX,1,7F,1,(,${'B2AB,'.repeat(22)})(,${'12,'.repeat(22)})(,${'A,'.repeat(22)}),0,0,0.01,000`,
    { signals: Array(22).fill({ signal: 'B2AB' }), horizontalErrorM: 0.01 },
  ],
  [
    "a station's distance stands where the manual's table has it",
    'PCSI,3,2,491,Cape,3035,1,0,0,74,0,0',
    { distanceNauticalMiles: 74 },
  ],
  ['a number is minus zero', 'GPHEV,-0.00', { heaveM: 0 }],
])('reads a sentence where %s', (_hazard, body, fields) => {
  expect(decode(body)).toMatchObject(fields);
});

it.each([
  ['60 minutes', 'GPGLL,5460.00,N,01015.3,E,120000,A', '"5460.00,N" is not a latitude'],
  ['latitude over 90', 'GPGLL,9000.01,N,01015.3,E,120000,A', 'not a latitude'],
  ['longitude over 180', 'GPGLL,5430.6,N,18000.01,E,120000,A', 'not a longitude'],
  ['no hemisphere', 'GPGLL,5430.6,,01015.3,E,120000,A', 'not a latitude'],
  ['a sign and a hemisphere', 'GPGLL,-5430.6,S,01015.3,E,120000,A', 'not a latitude'],
  ['decimal degrees', 'GPGLL,54.51,N,10.255,E,120000,A', 'not a latitude'],
  ['month 13', 'GPZDA,120000,01,13,2025,,', '"01,13,2025" is not a date'],
  ['29 February of a common year', 'GPRMC,120000,A,5430.6,N,01015.3,E,1,2,290225,,', 'not a date'],
  ['hour 24', 'GPZDA,240000,01,01,2025,,', 'not a time'],
  ['second 60 at midday', 'GPZDA,120060,01,01,2025,,', 'not a time'],
  ['heading over 360', 'GPHDT,360.1,T', 'out of range'],
  ['a magnetic heading in HDT', 'GPHDT,10.0,M', 'not the unit T'],
  ['altitude in feet', 'GPGGA,120000,5430.6,N,01015.3,E,1,5,1,2,F,3,M,,', 'not the unit M'],
  ['negative speed', 'GPVTG,1,T,,M,-2,N,,K', 'out of range'],
  ['two decimal points', 'GPHEV,1.2.3', 'not a number'],
  ['a lone sign', 'GPHEV,-', 'not a number'],
  ['NaN', 'GPHEV,NaN', 'not a number'],
  ['an endless number', `GPHEV,${'9'.repeat(400)}`, 'out of range'],
  ['an unclosed list', 'PSAT,RTKSTAT,FIX,ROX,1,7F,1,(,L1,0,0,0.01,000', 'not a list'],
])('drops a sentence with %s', (_hazard, body, reason) => {
  const { messages, discards } = parseChunks(sentence(body));
  expect(messages).toEqual([]);
  expect(discards).toMatchObject([{ cause: 'bad-value', detail: expect.stringContaining(reason) }]);
});
