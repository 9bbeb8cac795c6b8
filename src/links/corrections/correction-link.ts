import { setTimeout as sleep } from 'node:timers/promises';
import type { CorrectionFailure, CorrectionLinkState } from '../../receiver/corrections/link-state.js';
import { monotonicMs } from '../host-clock.js';
import { type Source, SourceError } from './source.js';

export interface CorrectionLinkEvents {
  onState(state: CorrectionLinkState): void;
  onData(bytes: Uint8Array): void;
}

const FIRST_RETRY_MS = 1000;
/** Casters ban an address that keeps failing to log in. */
const REFUSAL_RETRY_MS = 300_000;
const LONGEST_REFUSAL_RETRY_MS = 1_800_000;
/** What has worked is no mistake: the caster may still count our lost connection, or the base is off for a moment. */
const LAPSE_RETRY_MS = 30_000;
/** A connection that gave data for this long starts the back-off afresh. */
const LASTING_MS = 30_000;
const EXPLAIN_MS = 1000;
/** Of a larger burst only the end is new enough to be of use. */
const LARGEST_BURST_BYTES = 16_384;
/** Some fifty times what the richest stream has. */
const MOST_BYTES_PER_SECOND = 128_000;

function isRefusal(failure: CorrectionFailure): boolean {
  if (failure.cause === 'refused') return [402, 429].includes(failure.status);
  return failure.cause === 'password' || failure.cause === 'mountpoint';
}

/** The pause before each next try. */
export class BackOff {
  private failures = 0;
  private refusals = 0;
  private hasWorked = false;

  constructor(private readonly longestMs: number) {}

  /** `flowedMs` is how long the connection that failed gave data. */
  after(failure: CorrectionFailure, flowedMs: number): number {
    if (flowedMs >= LASTING_MS) {
      this.failures = this.refusals = 0;
      this.hasWorked = true;
    }
    if (!isRefusal(failure)) return Math.min(this.longestMs, FIRST_RETRY_MS * 2 ** this.failures++);
    return Math.min(
      LONGEST_REFUSAL_RETRY_MS,
      (this.hasWorked ? LAPSE_RETRY_MS : REFUSAL_RETRY_MS) * 2 ** this.refusals++,
    );
  }
}

/** Keeps one connection to a source of corrections until it is closed. */
export class CorrectionLink {
  private readonly closing = new AbortController();
  private readonly running: Promise<void>;
  private isConnected = false;

  constructor(
    private readonly source: Source,
    private readonly events: CorrectionLinkEvents,
  ) {
    this.running = this.run();
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.closing;
    const backOff = new BackOff(this.source.longestRetryMs);
    while (!signal.aborted) {
      const { failure, flowedMs } = await this.receive();
      const retryAfterMs = backOff.after(failure, flowedMs);
      this.tell({ state: 'failed', failure, retryAfterMs });
      for (let leftMs = retryAfterMs; leftMs > 0 && !signal.aborted; leftMs -= EXPLAIN_MS) {
        await sleep(Math.min(leftMs, EXPLAIN_MS), undefined, { signal }).catch(() => undefined);
        const fuller = await this.source.explain?.(failure);
        if (fuller) this.tell({ state: 'failed', failure: fuller, retryAfterMs });
      }
    }
  }

  private async receive(): Promise<{ failure: CorrectionFailure; flowedMs: number }> {
    const { signal } = this.closing;
    let [firstMs, lastMs] = [Infinity, 0];
    let second = { endsMs: 0, bytes: 0 };
    const onData = (bytes: Uint8Array, sendsPosition = false): void => {
      lastMs = monotonicMs();
      firstMs = Math.min(firstMs, lastMs);
      if (lastMs >= second.endsMs) second = { endsMs: lastMs + 1000, bytes: 0 };
      if ((second.bytes += bytes.length) > MOST_BYTES_PER_SECOND)
        throw new SourceError({ cause: 'too-fast' });
      if (!this.isConnected) this.tell({ state: 'connected', sendsPosition });
      if (!signal.aborted) this.events.onData(bytes.subarray(-LARGEST_BURST_BYTES));
    };
    let failure: CorrectionFailure = { cause: 'closed' };
    try {
      await this.source.receive({ onData, onState: (state) => this.tell(state) }, signal);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      failure = error.failure;
    }
    return { failure, flowedMs: lastMs - firstMs };
  }

  private tell(state: CorrectionLinkState): void {
    this.isConnected = state.state === 'connected';
    if (!this.closing.signal.aborted) this.events.onState(state);
  }
}
