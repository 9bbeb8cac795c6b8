import { HDG, HDT, ROT, THS } from './heading.js';
import { GGA, GLL, RMC, VTG, ZDA } from './position.js';
import { GSA, GST, GSV } from './satellites.js';

/** In the order of sending, which is also that of their claim on a slow port. */
export const SENTENCES_OUT = { RMC, GGA, HDT, HDG, GLL, VTG, ROT, THS, ZDA, GST, GSA, GSV } as const;

export type SentenceName = keyof typeof SENTENCES_OUT;

export const SENTENCE_NAMES = Object.keys(SENTENCES_OUT) as readonly SentenceName[];
