import { arrivalKeyOf, comesInParts, nearestRateHz, rateCommandText, spellingsOf } from '../plan/outputs.js';
import { backOffMs } from './belief.js';
import type { RateWindow } from './rate-meter.js';

/** What shows that an output runs at the rate that we believe. `$>` does not. */
type Proof =
  | { readonly state: 'arriving' }
  | {
      /** `probed`: asked for again, outside the plan, after it was given up. */
      readonly state: 'listed' | 'asked' | 'probed';
      readonly sinceMs: number;
      count: number;
    };

/** A rate that the receiver has failed to give, and when to try it again. */
interface Shortfall {
  /** A rate of 1 Hz means that the output does not come at all. */
  readonly ratesHz: readonly number[];
  readonly probes: number;
  readonly retryMs: number;
}

/** `lost`: it has fallen back to the rate at which it was found, as after a restart. */
export type RateFinding = 'proven' | 'lost' | 'changed' | 'failed' | null;

/** Between two neighbouring rates, with room for an epoch more or less. */
const ENOUGH_SHARE = 0.7;
/** A failure counts 2 on a clean line, and 1 where the line may be to blame. */
const FAILURES_TO_GIVE_UP = 4;
/** For so long after our command, too high a rate is put down to that command. */
const GARBLED_RATE_MS = 10_000;
const PROBE_MS = { first: 2000, longest: 1_800_000 };

const arrivalWaitMs = (hz: number): number => 900 + 1500 / hz;

/** What is known of one output of the receiver's port. */
export class PortOutput {
  readonly key: string;
  hz = 0;
  /** The rate that it has for others, below which we never take it unless the port is overloaded. */
  foundHz = 0;
  /** The highest rate that its data has shown. */
  provenHz = 0;
  /** It has been slowed for an overloaded port, so no remembered rate is put back. */
  isRelieved = false;
  /** The name to ask by. It outlasts a restart of the receiver. */
  spelling: string;
  /** The rate in the last listing, while that waits for a second to agree. */
  listedOnceHz: number | null = null;
  proof: Proof = { state: 'arriving' };
  shortfall: Shortfall | null = null;
  /** Writes since it was last as wanted. */
  writes = { count: 0, atMs: -Infinity, text: '', hz: 0 };
  /** The last write that missed its aim or was replaced unproven, and so may have hit another output. */
  failedWrite = this.writes;
  arrivedMs = -Infinity;
  private failures = 0;
  /** The end of the last window that it came in. */
  private cameUntilMs = -Infinity;
  /** For how long it has been too slow, and how much of it came in that time. */
  private lack = { durationMs: 0, count: 0 };

  constructor(readonly name: string) {
    this.key = arrivalKeyOf(name);
    this.spelling = name;
  }

  get isSilent(): boolean {
    return this.shortfall?.ratesHz.includes(1) ?? false;
  }

  get isArriving(): boolean {
    return this.proof.state === 'arriving';
  }

  commandText(hz: number): string {
    return rateCommandText(this.spelling, hz);
  }

  believe(hz: number, state: 'listed' | 'asked' | 'probed', nowMs: number): void {
    this.hz = hz;
    this.proof = hz === 0 ? { state: 'arriving' } : { state, sinceMs: nowMs, count: 0 };
    this.lack = { durationMs: 0, count: 0 };
    this.cameUntilMs = -Infinity;
  }

  noteWrite(hz: number, isProbe: boolean, nowMs: number): void {
    if (this.proof.state === 'asked') this.failedWrite = this.writes;
    this.writes = { count: this.writes.count + 1, atMs: nowMs, text: this.commandText(hz), hz };
    this.listedOnceHz = null;
    this.believe(hz, isProbe ? 'probed' : 'asked', nowMs);
  }

  /** Takes a message of its kind that was made at `streamMs`. True when that proves it. */
  see(streamMs: number, nowMs: number): boolean {
    const { proof, hz } = this;
    if (this.isSilent && hz === 0) {
      // It was left on, since some outputs come only with a fix or a satellite.
      this.hz = 1;
      this.writes = { ...this.writes, count: 1, atMs: nowMs };
      return this.prove(nowMs);
    }
    if (hz > 0) this.arrivedMs = nowMs;
    if (proof.state === 'arriving') return false;
    if (hz <= 1 || comesInParts(this.key)) return this.prove(nowMs);
    const elapsedMs = streamMs - proof.sinceMs;
    if (elapsedMs <= 0) return false;
    const isLongEnough = elapsedMs >= Math.max(400, 2000 / hz);
    return proof.count++ >= (ENOUGH_SHARE * hz * elapsedMs) / 1000 && isLongEnough && this.prove(nowMs);
  }

  judge(window: RateWindow, nowMs: number): RateFinding {
    const { proof, hz, foundHz, lack } = this;
    if (hz === 0 || (proof.state !== 'arriving' && window.startMs < proof.sinceMs)) return null;
    const measuredHz = window.outputs.get(this.key)?.hz ?? 0;
    const isInARow = measuredHz > 0 && this.cameUntilMs >= window.startMs - 1;
    if (measuredHz > 0) this.cameUntilMs = window.startMs + window.durationMs;
    // One lost byte makes 2 of 0.2, and a listing would have to wait behind what that brings.
    if (hz < 1 && isInARow && this.writes.hz === hz && nowMs - this.writes.atMs < GARBLED_RATE_MS) {
      this.believe(Math.max(1, nearestRateHz(measuredHz)), 'listed', nowMs);
      return 'changed';
    }
    const isCounted = hz > 1 && !comesInParts(this.key);
    if (isCounted ? measuredHz >= ENOUGH_SHARE * hz : measuredHz > 0) {
      this.lack = { durationMs: 0, count: 0 };
      return proof.state !== 'arriving' && this.prove(nowMs) ? 'proven' : null;
    }
    lack.durationMs += window.durationMs;
    lack.count += (measuredHz * window.durationMs) / 1000;
    const isOverdue = lack.durationMs >= arrivalWaitMs(hz) && lack.durationMs > window.durationMs;
    if (proof.state === 'arriving') {
      const isLost = isCounted && hz > foundHz && measuredHz <= foundHz + (hz - foundHz) / 3;
      if (!isLost && !isOverdue) return null;
      this.believe(hz, 'listed', nowMs);
      return hz > foundHz ? 'lost' : 'changed';
    }
    // One that has come before, and is listed, only lacks something to report.
    const isIdle = proof.state === 'listed' && lack.count === 0 && this.arrivedMs > -Infinity;
    if (!isOverdue || isIdle) return null;
    this.fail(nearestRateHz((lack.count * 1000) / lack.durationMs, hz), window.isClean, nowMs);
    return 'failed';
  }

  /** The receiver gives `givenHz` in place of the rate that we believed. One failure teaches nothing. */
  fail(givenHz: number, isClean: boolean, nowMs: number, isRefusal = false): void {
    const { hz, proof, shortfall } = this;
    const isKnown = this.arrivedMs > -Infinity;
    const spellings = isKnown ? [this.spelling] : spellingsOf(this.name);
    this.spelling = spellings[(spellings.indexOf(this.spelling) + 1) % spellings.length]!;
    this.failedWrite = this.writes;
    this.failures += isClean ? 2 : 1;
    this.foundHz = Math.min(this.foundHz, givenHz);
    this.believe(givenHz, 'listed', nowMs);
    // One that has come before is asked for until it comes again.
    if (isKnown && givenHz === 0) return;
    if (proof.state !== 'probed' && this.failures < FAILURES_TO_GIVE_UP * spellings.length) return;
    const failedHz = givenHz > 0 || isRefusal ? hz : 1;
    const probes = proof.state === 'probed' ? (shortfall?.probes ?? 0) + 1 : 0;
    const retryMs = nowMs + backOffMs(probes, 0, PROBE_MS.first, PROBE_MS.longest);
    this.shortfall = { ratesHz: [...new Set([...(shortfall?.ratesHz ?? []), failedHz])], probes, retryMs };
    this.failures = 0;
    this.writes = { ...this.writes, count: 0 };
  }

  /** A restart has turned off what was left on. */
  probeSoon(nowMs: number): void {
    if (this.shortfall !== null)
      this.shortfall = { ...this.shortfall, probes: 0, retryMs: nowMs + PROBE_MS.first };
  }

  private prove(nowMs: number): true {
    const { shortfall } = this;
    const ratesHz = shortfall?.ratesHz.filter((hz) => hz !== 1 && hz > this.hz) ?? [];
    const isProgress = ratesHz.length < (shortfall?.ratesHz.length ?? 0);
    if (isProgress) this.shortfall = ratesHz.length === 0 ? null : { ratesHz, probes: 0, retryMs: nowMs };
    if (this.proof.state !== 'listed') this.failures = 0;
    this.proof = { state: 'arriving' };
    this.provenHz = Math.max(this.provenHz, this.hz);
    this.arrivedMs = nowMs;
    return true;
  }
}
