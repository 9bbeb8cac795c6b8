import type { CorrectionFailure, CorrectionLinkState } from '../../receiver/corrections/link-state.js';

export class SourceError extends Error {
  constructor(readonly failure: CorrectionFailure) {
    super(failure.cause);
  }
}

export interface SourceEvents {
  /** Throws a SourceError when the source must be left. */
  onData(bytes: Uint8Array, sendsPosition?: boolean): void;
  onState(state: CorrectionLinkState): void;
}

/** A caster, a TCP server or a radio. */
export interface Source {
  /** The longest pause between tries, after a failure that may pass by itself. */
  readonly longestRetryMs: number;
  /** Delivers one connection's data until the far end closes it. Other endings are a SourceError. */
  receive(events: SourceEvents, signal: AbortSignal): Promise<void>;
  /** The same failure with more to say, when more has become known since; otherwise null. */
  explain?(failure: CorrectionFailure): Promise<CorrectionFailure | null>;
}

/** No backlog that the network releases can then be older than this. */
export const SILENCE_MS = 15_000;
