import type { FieldReader } from './field-reader.js';

/** What the reference page says of a sentence. */
export interface SentenceDescription<Message extends { type: string } = { type: string }> {
  /** Three letters for a standard sentence from any talker; otherwise the fields that the sentence starts with. */
  readonly type: Message['type'];
  readonly description: string;
  /** Where the manual is unclear or real receivers differ from it. */
  readonly note?: string;
  readonly fields: Readonly<Record<Exclude<keyof Message, 'type' | 'talker'>, string>>;
}

export interface SentenceDefinition<Message extends { type: string }> extends SentenceDescription<Message> {
  /** The fields that the sentence starts with, where `type` is only a name. */
  readonly prefix?: string;
  /** Fields after the prefix in the shortest usual form. Without a checksum, fewer mean that it was cut. */
  readonly fewestFields: number;
  /** The size of a group of fields that repeats a varying number of times. */
  readonly groupFields?: number;
  /** Takes the fields in the order sent. Null leaves the sentence to a later entry, or unknown. */
  readonly read: (field: FieldReader) => Message | null;
}

/** Infers the message's type from `read`, and demands a description of each of its fields. */
export function defineSentence<Type extends string, Message extends { type: Type }>(
  definition: SentenceDefinition<Message> & { readonly type: Type },
): SentenceDefinition<Message> {
  return definition;
}

export const TIME = { utcSeconds: 'UTC, in seconds since midnight' };
export const DATE = { date: 'UTC date: year, month, day' };
export const POSITION = { latitudeDeg: 'Latitude, north positive', longitudeDeg: 'Longitude, east positive' };
export const POSITION_ERRORS = {
  latitudeErrorM: 'Standard deviation of the latitude',
  longitudeErrorM: 'Standard deviation of the longitude',
  altitudeErrorM: 'Standard deviation of the altitude',
};
export const QUALITY = {
  quality: '0 no fix, 1 autonomous, 2 differential, 4 RTK fixed, 5 RTK float, 6 dead reckoning',
};
export const CORRECTION_AGE = { correctionAgeSeconds: 'Age of the differential corrections' };
export const SATELLITES_USED = { satellitesUsed: 'Number of satellites in the solution' };
export const TILT = { pitchDeg: 'Pitch', rollDeg: 'Roll' };
export const TRUE_HEADING = { headingTrueDeg: 'Heading from true north' };
export const HEADING_SOURCE = { headingSource: 'N from the antennas, G coasting on the gyro' };
export const PART = {
  sentenceCount: 'Sentences in this series',
  sentenceNumber: 'Place in the series, from 1',
};
