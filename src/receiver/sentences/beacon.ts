import { defineSentence } from './definition.js';
import type { FieldReader } from './field-reader.js';

export interface BeaconSearchChannel {
  readonly channel: number | null;
  readonly frequencyKhz: number | null;
  readonly stationId: number | null;
  readonly channelInfo: string | null;
  readonly snrDb: number | null;
  readonly signalDbUvPerM: number | null;
}

const SEARCH_GROUP_FIELDS = 6;

const TEXT = { text: 'The whole line, between the dollar sign and the checksum' };
const FREQUENCY = { frequencyKhz: 'Frequency of the beacon' };
const BIT_RATE = { bitRateBps: 'Bit rate of the beacon' };
const TUNING = {
  ...FREQUENCY,
  frequencyMode: 'M manual, A automatic, D from the station database',
  ...BIT_RATE,
  bitRateMode: 'M manual, A automatic, D from the station database',
};
const RECEPTION = { signalDbUvPerM: 'Signal strength', snrDb: 'Signal-to-noise ratio' };
const STATION = {
  stationId: 'Number of the station',
  name: 'Name of the station',
  ...FREQUENCY,
  status: '0 working, 1 undefined, 2 no information, 3 not to be used',
};
const LINK_QUALITY = {
  health: 'Health that the station reports, 0 to 7; 8 undefined, -1 not heard yet',
  wordErrorPercent: 'Share of bad words among the last 25; -1 not heard yet',
};

function readSearchChannels(field: FieldReader): BeaconSearchChannel[] {
  return Array.from({ length: Math.floor(field.remaining() / SEARCH_GROUP_FIELDS) }, () => ({
    channel: field.integer(),
    frequencyKhz: field.scaled(10),
    stationId: field.integer(),
    channelInfo: field.text(),
    snrDb: field.number(),
    signalDbUvPerM: field.number(),
  }));
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the message's type is inferred
function channelStatus<Type extends string>(type: Type, description: string) {
  return defineSentence({
    type,
    description,
    fields: {
      ...TEXT,
      firmware: 'Firmware of the beacon receiver',
      serialNumber: 'Its serial number',
      ...TUNING,
      ...RECEPTION,
      throughputPercent: 'Message throughput',
      stationId: STATION.stationId,
      ...LINK_QUALITY,
      periodSeconds: 'Period of this report',
      gainDb: 'Gain of the AGC; primary channel only',
    },
    fewestFields: 13,
    read: (field) => ({
      type,
      text: field.wholeText(),
      firmware: field.text(),
      serialNumber: field.text(),
      frequencyKhz: field.size(),
      frequencyMode: field.text(),
      bitRateBps: field.integer(),
      bitRateMode: field.text(),
      signalDbUvPerM: field.number(),
      snrDb: field.number(),
      throughputPercent: field.size(),
      wordErrorPercent: field.number(),
      stationId: field.integer(),
      health: field.integer(-1),
      periodSeconds: field.size(),
      gainDb: field.number(),
    }),
  });
}

export const BEACON_SENTENCES = [
  defineSentence({
    type: 'CRMSK',
    description: 'Tuning of the beacon receiver',
    fields: { ...TEXT, ...TUNING, periodSeconds: 'Period of CRMSS' },
    fewestFields: 4,
    read: (field) => ({
      type: 'CRMSK',
      text: field.wholeText(),
      frequencyKhz: field.size(),
      frequencyMode: field.text(),
      bitRateBps: field.integer(),
      bitRateMode: field.text(),
      periodSeconds: field.size(),
    }),
  }),
  defineSentence({
    type: 'CRMSS',
    description: 'Reception of the beacon',
    fields: { ...TEXT, ...RECEPTION, ...FREQUENCY, ...BIT_RATE },
    fewestFields: 4,
    read: (field) => ({
      type: 'CRMSS',
      text: field.wholeText(),
      signalDbUvPerM: field.number(),
      snrDb: field.number(),
      frequencyKhz: field.size(),
      bitRateBps: field.integer(),
    }),
  }),
  defineSentence({
    type: 'PCSI,ACK',
    description: 'The beacon receiver accepted a command',
    fields: { ...TEXT, command: "The command's fields after PCSI, such as 3,1" },
    fewestFields: 1,
    groupFields: 1,
    read: (field) => ({ type: 'PCSI,ACK', text: field.wholeText(), command: field.rest() }),
  }),
  channelStatus('PCSI,CS0', "State of the beacon receiver's primary channel"),
  channelStatus('PCSI,CS1', "State of the beacon receiver's secondary channel"),
  defineSentence({
    type: 'PCSI,3,2',
    description: 'One of the ten nearest beacon stations',
    note: "The manual's table puts the distance after two unused fields, and its example before them. Both are read.",
    fields: { ...TEXT, ...STATION, distanceNauticalMiles: 'Distance to the station', ...LINK_QUALITY },
    fewestFields: 0,
    read: (field) =>
      field.remaining() < 9
        ? null
        : {
            type: 'PCSI,3,2',
            text: field.wholeText(),
            stationId: field.integer(),
            name: field.text(),
            frequencyKhz: field.scaled(10),
            status: field.integer(),
            distanceNauticalMiles: largestOf([field.size(), field.size(), field.size()]),
            health: field.integer(-1),
            wordErrorPercent: field.number(),
          },
  }),
  defineSentence({
    type: 'PCSI,3,3',
    description: 'One station of the beacon database',
    fields: {
      ...TEXT,
      primaryReferenceId: 'Number of its first reference station',
      secondaryReferenceId: 'Number of its second reference station',
      ...STATION,
      latitudeDeg: 'Latitude, north positive',
      longitudeDeg: 'Longitude, east positive',
      datum: '0 WGS 84, 1 NAD 83',
    },
    fewestFields: 0,
    read: (field) =>
      field.remaining() < 9
        ? null
        : {
            type: 'PCSI,3,3',
            text: field.wholeText(),
            primaryReferenceId: field.integer(),
            secondaryReferenceId: field.integer(),
            stationId: field.integer(),
            name: field.text(),
            frequencyKhz: field.scaled(10),
            latitudeDeg: field.scaled(364, 90),
            longitudeDeg: field.scaled(182, 180),
            datum: field.integer(),
            status: field.integer(),
          },
  }),
  defineSentence({
    type: 'PCSI,SEARCH',
    prefix: 'PCSI',
    description: 'Three channels of the beacon search, in answer to PCSI,3,1',
    note: 'The line has no name of its own; it is known by its two-digit channel number.',
    fields: {
      ...TEXT,
      channels: 'Each with channel, frequencyKhz, stationId, channelInfo, snrDb and signalDbUvPerM',
    },
    fewestFields: 0,
    read: (field) =>
      field.nextIsWord() || field.nextLength() !== 2 || field.remaining() < SEARCH_GROUP_FIELDS
        ? null
        : { type: 'PCSI,SEARCH', text: field.wholeText(), channels: readSearchChannels(field) },
  }),
  defineSentence({
    type: 'PCSI',
    description: 'Any other line from the beacon receiver, such as its self-test after a restart',
    fields: TEXT,
    fewestFields: 0,
    read: (field) => ({ type: 'PCSI', text: field.wholeText() }),
  }),
] as const;

/** The one of several fields that is in use, where the others are always 0. */
function largestOf(values: (number | null)[]): number | null {
  return values.reduce(
    (largest, value) => (value !== null && value > (largest ?? -1) ? value : largest),
    null,
  );
}
