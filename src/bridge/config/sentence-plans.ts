import { planSentences, type SentencePlan } from '../../translate/sentences/rates.js';
import type { Config } from './config.js';

/** One for each destination of NMEA 0183. A list of sentences that is wrong throws a UsageError. */
export function sentencePlansOf({ nmea0183 = [], sentenceRatesHz = {}, output }: Config): SentencePlan[] {
  return nmea0183.map((text) => planSentences(text, sentenceRatesHz, output.headingReference ?? 'true'));
}
