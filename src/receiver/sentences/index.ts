import { ALMANAC_SENTENCES } from './almanac.js';
import { ATTITUDE_SENTENCES } from './attitude.js';
import { BEACON_SENTENCES } from './beacon.js';
import { DIAGNOSTIC_SENTENCES } from './diagnostics.js';
import { POSITION_SENTENCES } from './position.js';
import { SATELLITE_SENTENCES } from './satellites.js';
import { TSS1, type Tss1Message } from './tss1.js';

/** Every sentence of comma-separated fields. Where two start alike, the first that takes it wins. */
export const NMEA_SENTENCES = [
  ...POSITION_SENTENCES,
  ...SATELLITE_SENTENCES,
  ...ATTITUDE_SENTENCES,
  ...DIAGNOSTIC_SENTENCES,
  ...ALMANAC_SENTENCES,
  ...BEACON_SENTENCES,
] as const;

export type SentenceMessage =
  Readonly<NonNullable<ReturnType<(typeof NMEA_SENTENCES)[number]['read']>>> | Tss1Message;

/** Every sentence that is decoded, for the reference page. */
export const SENTENCES: readonly {
  readonly type: SentenceMessage['type'];
  readonly description: string;
  readonly note?: string;
  readonly fields: Readonly<Record<string, string>>;
}[] = [...NMEA_SENTENCES, TSS1];
