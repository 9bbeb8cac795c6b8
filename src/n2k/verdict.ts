import { type Pairs, ParameterError, PgnError, TransmissionError, type Verdict } from './group-function.js';
import { allAccepted } from './pgn-service.js';

// The error codes with which a group function is acknowledged.

export function verdict(
  pgnError: number,
  transmissionError: number,
  parameterErrors: readonly number[],
): Verdict {
  return { pgnError, transmissionError, parameterErrors };
}

export function each(count: number, code: number): number[] {
  return new Array<number>(count).fill(code);
}

export function succeeded({ pgnError, transmissionError, parameterErrors }: Verdict): boolean {
  return (
    pgnError === PgnError.none && transmissionError === TransmissionError.none && allAccepted(parameterErrors)
  );
}

/** Codes for pairs of which one could not be read; null when all could. */
export function unreadable({ count, pairs }: Pairs): number[] | null {
  return pairs.length === count
    ? null
    : each(count, ParameterError.unable).with(pairs.length, ParameterError.invalidField);
}

/** When one field fails none is set, so none may be reported as accepted. */
export function writeVerdict(codes: readonly number[]): Verdict {
  if (allAccepted(codes)) return verdict(PgnError.none, TransmissionError.none, codes);
  const errors = codes.map((code) => code || ParameterError.unable);
  const pgnError = errors.includes(ParameterError.denied)
    ? PgnError.denied
    : errors.every((code) => code === ParameterError.unable)
      ? PgnError.unavailable
      : PgnError.none;
  return verdict(pgnError, TransmissionError.none, errors);
}
