import { expect, it } from 'vitest';
import { decode, encode, findPgn, PGNS } from '../../pgn/index.js';
import { toHex } from '../support/bytes.js';
import { canboatFields } from '../support/canboat.js';

/** Our name and value, then canboatjs's name and, where it words the value differently, its value. */
type Row = [string, unknown, string, unknown?];

const SID: Row = ['sid', 252, 'sid'];
const DATE: Row = ['dateDays', 19782, 'date', '2024.02.29'];
const TIME: Row = ['timeSeconds', 86399.5, 'time', '23:59:59.50000'];
const NAME: Row[] = [
  ['uniqueNumber', 1234567, 'uniqueNumber'],
  ['manufacturerCode', 2046, 'manufacturerCode'],
  ['deviceInstanceLower', 5, 'deviceInstanceLower'],
  ['deviceInstanceUpper', 17, 'deviceInstanceUpper'],
  ['deviceFunction', 145, 'deviceFunction'],
  ['deviceClass', 60, 'deviceClass', 'Navigation'],
  ['systemInstance', 9, 'systemInstance'],
];
// canboatjs reads a NAME as one little-endian number.
const nodeName = (ours: string, theirs: string): Row => [
  ours,
  '4523A11C009178C0',
  theirs,
  Number(0xc07891001ca12345n),
];
const ALERT: Row[] = [
  ['type', 5, 'alertType', 'Warning'],
  ['category', 1, 'alertCategory', 'Technical'],
  ['system', 5, 'alertSystem'],
  ['subsystem', 3, 'alertSubSystem'],
  ['id', 700, 'alertId'],
  nodeName('sourceName', 'dataSourceNetworkIdName'),
  ['sourceInstance', 4, 'dataSourceInstance'],
  ['sourceIndex', 6, 'dataSourceIndexSource'],
  ['occurrence', 9, 'alertOccurrenceNumber'],
];
const ellipse = (...names: string[]): Row[] =>
  ['sigmaMajorM', 'sigmaMinorM', 'majorAxisRad', 'sigmaLatitudeM', 'sigmaLongitudeM', 'sigmaAltitudeM'].map(
    (name, index) => [name, index + 1.25, names[index]],
  );

const SAMPLES: Record<number, Row[]> = {
  59392: [
    ['control', 2, 'control', 'Access Denied'],
    ['groupFunction', 7, 'groupFunction'],
    ['pgn', 129029, 'pgn'],
  ],
  59904: [['pgn', 126996, 'pgn']],
  60928: [
    ...NAME,
    ['industryGroup', 4, 'industryGroup', expect.stringMatching(/^Marine/)],
    ['arbitraryAddressCapable', 1, 'arbitraryAddressCapable', 'Yes'],
  ],
  65240: [
    ...NAME,
    ['industryGroup', 4, 'industryCode', expect.stringMatching(/^Marine/)],
    ['arbitraryAddressCapable', 0, 'reserved10'],
    ['newAddress', 77, 'newSourceAddress'],
  ],
  126464: [
    ['kind', 1, 'functionCode', 'Receive PGN list'],
    ['pgns', [{ pgn: 59904 }, { pgn: 126208 }], 'list'],
  ],
  126983: [
    ...ALERT,
    ['isSilenced', 1, 'temporarySilenceStatus', 'Yes'],
    ['isAcknowledged', 0, 'acknowledgeStatus', 'No'],
    ['isEscalated', 0, 'escalationStatus', 'No'],
    ['canBeSilenced', 1, 'temporarySilenceSupport', 'Yes'],
    ['canBeAcknowledged', 1, 'acknowledgeSupport', 'Yes'],
    ['canBeEscalated', 0, 'escalationSupport', 'No'],
    nodeName('acknowledgerName', 'acknowledgeSourceNetworkIdName'),
    ['trigger', 1, 'triggerCondition', 'Auto'],
    ['threshold', 2, 'thresholdStatus', 'Extreme Threshold Exceeded'],
    ['alertPriority', 7, 'alertPriority'],
    ['state', 3, 'alertState', 'Silenced'],
  ],
  126984: [
    ...ALERT,
    nodeName('acknowledgerName', 'acknowledgeSourceNetworkIdName'),
    ['command', 1, 'responseCommand', 'Temporary Silence'],
  ],
  126985: [
    ...ALERT,
    ['language', 1, 'languageId', 'English (UK)'],
    ['description', 'No fix', 'alertTextDescription'],
    ['location', 'Mast', 'alertLocationTextDescription'],
  ],
  126992: [SID, ['source', 1, 'source', 'GLONASS'], DATE, TIME],
  126993: [
    // canboatjs takes the interval for tens of milliseconds, where devices send milliseconds.
    ['intervalMs', 60000, 'dataTransmitOffset', '00:10:00'],
    ['counter', 9, 'sequenceCounter'],
    ['controller1State', 1, 'controller1State', 'Error Passive'],
    ['controller2State', 2, 'controller2State', 'Bus Off'],
    ['equipmentStatus', 0, 'equipmentStatus', 'Operational'],
  ],
  126996: [
    ['databaseVersion', 2.1, 'nmea2000Version'],
    ['productCode', 4321, 'productCode'],
    ['modelId', 'Compass', 'modelId'],
    ['softwareVersion', '1.2', 'softwareVersionCode'],
    ['modelVersion', 'B', 'modelVersion'],
    ['serialCode', '0042', 'modelSerialCode'],
    ['certificationLevel', 1, 'certificationLevel', 'Level B'],
    ['loadEquivalency', 3, 'loadEquivalency'],
  ],
  126998: [
    ['installationDescription1', 'Mast', 'installationDescription1'],
    ['installationDescription2', '$JI', 'installationDescription2'],
    ['manufacturerInformation', 'gnss2n2k', 'manufacturerInformation'],
  ],
  127250: [
    SID,
    ['headingRad', 6.2, 'heading'],
    ['deviationRad', 0.02, 'deviation'],
    ['variationRad', -0.25, 'variation'],
    ['reference', 1, 'reference', 'Magnetic'],
  ],
  127251: [SID, ['rateRadPerSecond', -0.125, 'rate']],
  127252: [
    SID,
    ['heaveM', -1.23, 'heave'],
    // canboatjs reads the bytes 00 05 F2 FF FF as one reserved field, and folds the last onto the first.
    ['delaySeconds', 12.8, 'reserved', 0xfff205ff],
    ['delaySource', 2, 'reserved', 0xfff205ff],
  ],
  127257: [SID, ['yawRad', -3.1, 'yaw'], ['pitchRad', 0.1, 'pitch'], ['rollRad', -0.2, 'roll']],
  127258: [
    SID,
    ['source', 8, 'source', 'WMM 2020'],
    ['ageOfServiceDays', 19782, 'ageOfService', '2024.02.29'],
    ['variationRad', -0.3, 'variation'],
  ],
  129025: [
    ['latitudeDeg', -33.8567844, 'latitude'],
    ['longitudeDeg', -179.9999999, 'longitude'],
  ],
  129026: [SID, ['reference', 0, 'cogReference', 'True'], ['cogRad', 4.5, 'cog'], ['sogMps', 12.34, 'sog']],
  129027: [
    SID,
    ['timeDeltaSeconds', 1.26, 'timeDelta', '00:00:01.26000'],
    ['latitudeDeltaDeg', -0.0001, 'latitudeDelta'],
    ['longitudeDeltaDeg', 0.0002, 'longitudeDelta'],
  ],
  129028: [
    SID,
    ['timeDeltaSeconds', 0.5, 'timeDelta', '00:00:00.50000'],
    ['method', 2, 'gnssQuality', 'DGNSS fix'],
    ['reference', 1, 'direction', 'Magnetic'],
    ['cogRad', 5.5, 'cog'],
    ['altitudeDeltaM', -1.234, 'altitudeDelta'],
  ],
  129029: [
    SID,
    DATE,
    TIME,
    ['latitudeDeg', -45.123456789, 'latitude'],
    ['longitudeDeg', -170.987654321, 'longitude'],
    ['altitudeM', -22.5, 'altitude'],
    ['system', 2, 'gnssType', 'GPS+GLONASS'],
    ['method', 5, 'method', 'RTK float'],
    ['integrity', 2, 'integrity', 'Caution'],
    ['satellitesUsed', 21, 'numberOfSvs'],
    ['hdop', 0.6, 'hdop'],
    ['pdop', 1.1, 'pdop'],
    ['geoidalSeparationM', -19.25, 'geoidalSeparation'],
    [
      'stations',
      [{ type: 1, id: 1023, correctionAgeSeconds: 4 }],
      'list',
      [{ referenceStationType: 'GLONASS', referenceStationId: 1023, ageOfDgnssCorrections: '00:00:04' }],
    ],
  ],
  129033: [DATE, TIME, ['localOffsetMinutes', 330, 'localOffset', '05:30:00']],
  129044: [
    ['localDatum', 'EURA', 'localDatum'],
    ['latitudeOffsetDeg', -0.001, 'deltaLatitude'],
    ['longitudeOffsetDeg', 0.002, 'deltaLongitude'],
    ['altitudeOffsetM', -47.5, 'deltaAltitude'],
    ['referenceDatum', 'W84', 'referenceDatum'],
  ],
  129538: [
    ['elevationMaskRad', 0.1745, 'svElevationMask'],
    ['pdopMask', 6, 'pdopMask'],
    ['pdopSwitch', 8, 'pdopSwitch'],
    ['snrMaskDb', 30, 'snrMask'],
    ['mode', 2, 'gnssModeDesired', '3D'],
    ['dgnssMode', 1, 'dgnssModeDesired', 'SBAS if available'],
    ['positionFilter', 1, 'positionVelocityFilter', 'Yes'],
    ['maxCorrectionAgeSeconds', 600, 'maxCorrectionAge', '00:10:00'],
    ['antennaAltitudeM', -3.5, 'antennaAltitudeFor2dMode'],
    ['useAntennaAltitude', 0, 'useAntennaAltitudeFor2dMode', 'No'],
  ],
  129539: [
    SID,
    ['setMode', 3, 'desiredMode', 'Auto'],
    ['actualMode', 1, 'actualMode', '2D'],
    ['hdop', 0.9, 'hdop'],
    ['vdop', 1.4, 'vdop'],
    ['tdop', 2.2, 'tdop'],
  ],
  129540: [
    SID,
    ['residualMode', 1, 'rangeResidualMode', expect.stringContaining('after the position')],
    [
      'satellites',
      [
        {
          prn: 5,
          elevationRad: -0.02,
          azimuthRad: 6,
          snrDb: 41.5,
          rangeResidualM: -1.5,
          status: 2,
          system: 2,
        },
        { prn: 70, elevationRad: 1, azimuthRad: 2, snrDb: null, rangeResidualM: null, status: 0, system: 1 },
      ],
      'list',
      [
        {
          prn: 5,
          elevation: -0.02,
          azimuth: 6,
          snr: 41.5,
          rangeResiduals: -1.5,
          status: 'Used',
          reserved11: 2,
        },
        { prn: 70, elevation: 1, azimuth: 2, status: 'Not tracked', reserved11: 1 },
      ],
    ],
  ],
  129542: [
    SID,
    ['rmsPositionM', 0.5, 'rmsOfPositionUncertainty'],
    ...ellipse(
      'stdOfMajorAxis',
      'stdOfMinorAxis',
      'orientationOfMajorAxis',
      'stdOfLatError',
      'stdOfLonError',
      'stdOfAltError',
    ),
  ],
  129545: [
    SID,
    ['integrity', 1, 'integrityFlag', 'Safe'],
    ['latitudeErrorM', 1.1, 'latitudeExpectedError'],
    ['longitudeErrorM', -2.2, 'longitudeExpectedError'],
    ['altitudeErrorM', 3.3, 'altitudeExpectedError'],
    ['suspectSatellite', 14, 'svIdOfMostLikelyFailedSat'],
    ['missedDetectionProbability', 0.05, 'probabilityOfMissedDetection'],
    ['biasM', -4.4, 'estimateOfPseudorangeBias'],
    ['sigmaBiasM', 5.5, 'stdDeviationOfBias'],
  ],
  129546: [
    ['radialErrorLimitM', 100, 'radialPositionErrorMaximumThreshold'],
    ['falseAlarmPercent', 1, 'probabilityOfFalseAlarm'],
    ['missedDetectionPercent', 5, 'probabilityOfMissedDetection'],
    ['residualFilterSeconds', 90, 'pseudorangeResidualFilteringTimeConstant', '00:01:30'],
  ],
  129547: [
    SID,
    ['rmsRangeM', 0.5, 'rmsStdDevOfRangeInputs'],
    ...ellipse(
      'stdDevOfMajorErrorEllipse',
      'stdDevOfMinorErrorEllipse',
      'orientationOfErrorEllipse',
      'stdDevLatError',
      'stdDevLonError',
      'stdDevAltError',
    ),
  ],
  129550: [
    ['channel', 1, 'channel'],
    ['frequencyHz', 310500, 'frequency'],
    ['bitRate', 3, 'serialInterfaceBitRate', '200'],
    ['rateDetection', 1, 'serialInterfaceDetectionMode', 'Manual bit rate'],
    ['source', 2, 'differentialSource', 'MSK Beacon'],
    ['mode', 1, 'differentialOperationMode', 'Auto Power'],
  ],
  129551: [
    SID,
    ['channel', 2, 'channel'],
    ['strengthDbMicrovoltPerM', 55.5, 'signalStrength'],
    ['snrDb', 18, 'signalSnr'],
    ['frequencyHz', 298000, 'frequency'],
    ['stationType', 1, 'stationType', 'GLONASS'],
    ['stationId', 777, 'referenceStationId'],
    ['bitRate', 2, 'differentialSignalBitRate', '100'],
    ['rateDetection', 1, 'differentialSignalDetectionMode', 'Manual bit rate'],
    ['inUse', 1, 'usedAsCorrectionSource', 'Yes'],
    ['source', 6, 'differentialSource', 'SBAS'],
    ['sinceSyncSeconds', 12, 'timeSinceLastSatDifferentialSync', '00:00:12'],
    ['satelliteServiceId', 4000, 'satelliteServiceIdNo'],
  ],
  130577: [
    ['mode', 2, 'dataMode', 'Estimated'],
    ['reference', 1, 'cogReference', 'Magnetic'],
    SID,
    ['cogRad', 1.5, 'cog'],
    ['sogMps', 3.25, 'sog'],
    ['headingRad', 6.1, 'heading'],
    ['waterSpeedMps', 2.75, 'speedThroughWater'],
    ['setRad', 0.5, 'set'],
    ['driftMps', 0.25, 'drift'],
  ],
  130578: [
    ['waterForwardMps', 1.001, 'longitudinalSpeedWaterReferenced'],
    ['waterStarboardMps', -2.002, 'transverseSpeedWaterReferenced'],
    ['groundForwardMps', 3.003, 'longitudinalSpeedGroundReferenced'],
    ['groundStarboardMps', -4.004, 'transverseSpeedGroundReferenced'],
    ['sternWaterStarboardMps', 5.005, 'sternSpeedWaterReferenced'],
    ['sternGroundStarboardMps', -6.006, 'sternSpeedGroundReferenced'],
  ],
};

it.each(PGNS)('canboatjs reads $pgn as it was meant', (definition) => {
  const rows = SAMPLES[definition.pgn];
  const values = Object.fromEntries(rows.map(([name, value]) => [name, value]));
  const data = encode(definition, values);
  const expected = rows.map(([, value, name, theirs = value]) => [
    name,
    typeof theirs === 'number' ? expect.closeTo(theirs, 9) : theirs,
  ]);
  expect(canboatFields({ pgn: definition.pgn, data })).toMatchObject(Object.fromEntries(expected));
  expect(Object.keys(decode(definition, data))).toEqual(Object.keys(values));
});

it.each(PGNS.filter(({ pgn }) => pgn >= 127250))('canboatjs finds no number in an empty $pgn', ({ pgn }) => {
  const data = encode(findPgn(pgn)!, {});
  const values = Object.entries(canboatFields({ pgn, data })).filter(
    ([name]) => !name.startsWith('reserved'),
  );
  expect(
    values.filter(([, value]) => typeof value === 'number'),
    toHex(data),
  ).toEqual([]);
});
