import type { PgnDefinition } from '../../pgn/index.js';
import { type Pair, ParameterError, type Request } from './group-function.js';

/** Takes a result, which may come at once or later. */
export type Done<Result> = (result: Result, nowMs: number) => void;

/** The messages that answer a request now, or the `PgnError` that says why there are none. */
export type Reading = readonly Uint8Array[] | number;

/** A `TransmissionError`, or that the source of the data cannot be reached just now. */
export type IntervalResult = number | 'unavailable';

export type Timing = Pick<Request, 'intervalMs' | 'offsetMs'>;

/** What other nodes may do with one PGN of ours. What is left out is answered as unsupported. */
export interface PgnService {
  readonly definition: PgnDefinition;
  read(nowMs: number, done: Done<Reading>): void;
  /** Answers a request, where sending what `read` gave would not do. */
  sendNow?(nowMs: number): void;
  /** 0 stops the PGN and null restores its default. */
  setInterval?(intervalMs: number | null, nowMs: number, done: Done<IntervalResult>): void;
  /** In place of `setInterval`, for a PGN on a timer of its own, whose phase can be shifted too. */
  setTiming?(timing: Timing, nowMs: number, done: Done<IntervalResult>): void;
  setPriority?(priority: number | null): void;
  /** Sets all the fields or none. The result is a `ParameterError` for each. */
  write?(pairs: readonly Pair[], src: number, nowMs: number, done: Done<readonly number[]>): void;
}

type ChangeOutcome = 'accepted' | 'denied' | 'failed';

/** Decides whether other nodes may change anything, and hears of each attempt. */
export interface ChangeGuard {
  readonly allowsChanges: boolean;
  onAttempt(src: number, description: string, outcome: ChangeOutcome, nowMs: number): void;
}

export function describeInterval(intervalMs: number | null): string {
  if (intervalMs === null) return 'default interval';
  return intervalMs === 0 ? 'off' : `every ${intervalMs} ms`;
}

export function describeTiming({ intervalMs, offsetMs }: Timing): string[] {
  return [
    ...(intervalMs === 'keep' ? [] : [describeInterval(intervalMs === 'default' ? null : intervalMs)]),
    ...(offsetMs === 'keep' || (offsetMs === 0 && intervalMs !== 'keep') ? [] : [`offset ${offsetMs} ms`]),
  ];
}

export function allAccepted(parameterErrors: readonly number[]): boolean {
  return parameterErrors.every((code) => code === ParameterError.none);
}

/** A `write` for fields that can be checked, and then set, without waiting for anything. */
export function writeAtOnce(
  check: (pair: Pair, index: number, pairs: readonly Pair[]) => number,
  apply: (pairs: readonly Pair[], nowMs: number) => void,
): NonNullable<PgnService['write']> {
  return (pairs, _src, nowMs, done) => {
    const codes = pairs.map(check);
    if (allAccepted(codes)) apply(pairs, nowMs);
    done(codes, nowMs);
  };
}
