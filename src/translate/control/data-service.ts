import { isValue, localTimePgn, magneticVariationPgn, VariationSource } from '../../../pgn/index.js';
import { type Pair, ParameterError, PgnError, TransmissionError } from '../../n2k/group-function.js';
import { type Done, type IntervalResult, type PgnService, writeAtOnce } from '../../n2k/pgn-service.js';
import type { ReceiverSession } from '../../receiver/session/session.js';
import type { Output } from '../output/output.js';
import type { Publisher } from '../output/publisher.js';
import { MAX_INTERVAL_MS, MIN_INTERVAL_MS } from '../output/settings.js';
import type { Turns } from './turns.js';

/** Measured periods jitter, and receivers' rates are round numbers. */
const RATE_TOLERANCE = 1.15;
const LARGEST_LOCAL_OFFSET_MINUTES = 14 * 60;
/** π as the field's steps of 0.0001 rad round it. */
const LARGEST_VARIATION_RAD = 3.14161;

export interface DataParts {
  readonly publisher: Publisher;
  readonly session: ReceiverSession;
  readonly turns: Turns;
}

/** Requests, intervals, priority and settable fields of one PGN that carries measurements. */
export function dataService(output: Output, parts: DataParts): PgnService {
  const { publisher, turns } = parts;
  const { definition } = output;
  const { pgn } = definition;
  return {
    definition,
    read(nowMs, done): void {
      const payload = publisher.currentPayload(pgn, nowMs);
      done(payload === null ? PgnError.unavailable : [payload], nowMs);
    },
    sendNow: (nowMs) => void publisher.sendNow(pgn, nowMs),
    setPriority: (priority) => publisher.setPriority(pgn, priority),
    setInterval: (intervalMs, nowMs, done) =>
      turns.take(
        (atMs, finish) => changeInterval(output, intervalMs, parts, atMs, finish),
        'unavailable',
        nowMs,
        done,
      ),
    write: WRITERS[pgn]?.(publisher),
  };
}

function changeInterval(
  output: Output,
  intervalMs: number | null,
  { publisher, session }: DataParts,
  nowMs: number,
  done: Done<IntervalResult>,
): void {
  const { pgn } = output.definition;
  const accept = (atMs: number): void => {
    publisher.setInterval(pgn, intervalMs);
    done(TransmissionError.none, atMs);
  };
  if (intervalMs === 0) return accept(nowMs);
  // The configured interval is in force whatever the receiver makes of it, as it is at the start.
  if (intervalMs === null)
    return session.setNeeds(publisher.needs({ pgn, intervalMs }), nowMs, (_, atMs) => accept(atMs));
  if (intervalMs < MIN_INTERVAL_MS) return done(TransmissionError.tooShort, nowMs);
  if (intervalMs > MAX_INTERVAL_MS) return done(TransmissionError.unsupported, nowMs);

  const arrivalMs = publisher.arrivalIntervalMs(pgn, nowMs);
  if (arrivalMs !== null && arrivalMs <= intervalMs * RATE_TOLERANCE) return accept(nowMs);
  const kind = output.kinds[0]!;
  const shortfall = (givenHz: number): number =>
    givenHz === 0 && arrivalMs === null ? TransmissionError.unsupported : TransmissionError.tooShort;
  const highestHz = session.highestRateHz(kind);
  if (highestHz !== null && highestHz * RATE_TOLERANCE < 1000 / intervalMs)
    return done(shortfall(highestHz), nowMs);
  const isPassive = session.status().phase === 'listening';
  if (isPassive && arrivalMs !== null) return done(TransmissionError.tooShort, nowMs);

  session.setNeeds(publisher.needs({ pgn, intervalMs }), nowMs, (outcome, atMs) => {
    const lowered =
      outcome.status === 'lowered' ? outcome.lowered.find((entry) => entry.kind === kind) : undefined;
    if (outcome.status !== 'failed' && lowered === undefined) return accept(atMs);
    session.setNeeds(publisher.needs(), atMs);
    done(lowered === undefined ? 'unavailable' : shortfall(lowered.givenHz), atMs);
  });
}

/** "Not available" passes too: it gives the field back to the configuration. */
function checkWithin({ value }: Pair, limit: number): number {
  return value === null || Math.abs(Number(value)) <= limit ? ParameterError.none : ParameterError.outOfRange;
}

function numberIn(pairs: readonly Pair[], name: string): number | null {
  const value = pairs.findLast(({ field }) => field.name === name)?.value;
  return typeof value === 'number' ? value : null;
}

function checkVariation(pair: Pair, _index: number, pairs: readonly Pair[]): number {
  const hasValue = isValue(numberIn(pairs, 'variationRad'));
  const { name } = pair.field;
  if (name === 'variationRad') return checkWithin(pair, LARGEST_VARIATION_RAD);
  // The date of a manual value is ours to give.
  if (name === 'ageOfServiceDays' && hasValue) return ParameterError.none;
  if (name !== 'source') return ParameterError.unsupported;
  const agrees =
    pair.value === null ||
    (isValue(Number(pair.value)) && (pair.value === VariationSource.manual) === hasValue);
  return agrees ? ParameterError.none : ParameterError.outOfRange;
}

const WRITERS: Partial<Record<number, (publisher: Publisher) => PgnService['write']>> = {
  [localTimePgn.pgn]: (publisher) =>
    writeAtOnce(
      (pair) =>
        pair.field.name === 'localOffsetMinutes'
          ? checkWithin(pair, LARGEST_LOCAL_OFFSET_MINUTES)
          : ParameterError.unsupported,
      (pairs) => publisher.setLocalOffset(numberIn(pairs, 'localOffsetMinutes')),
    ),
  [magneticVariationPgn.pgn]: (publisher) =>
    writeAtOnce(checkVariation, (pairs) => publisher.setManualVariation(numberIn(pairs, 'variationRad'))),
};
