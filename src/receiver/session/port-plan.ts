import type { DataKind, DataNeeds } from '../needs.js';
import { ASKED_FOR, type OutputRates } from '../plan/outputs.js';
import { findLowered, givenRateHz, type Limits, type Lowered, planOutputs } from '../plan/plan.js';
import { type ProfileReport, reportOn } from '../plan/report.js';
import type { PortOutputs } from './port-outputs.js';
import type { Done } from './reply.js';

export type NeedsOutcome =
  | { readonly status: 'accepted' }
  | { readonly status: 'lowered'; readonly lowered: readonly Lowered[] }
  | { readonly status: 'failed'; readonly cause: 'timed-out' | 'queue-full' | 'link-down' | 'passive' };

interface Waiter {
  readonly raised: DataNeeds;
  readonly done: Done<NeedsOutcome>;
  readonly untilMs: number;
}

const MOST_WAITERS = 32;
/** Long enough for an output that comes every 5 s, or to find that one does not come. */
const LONGEST_WAIT_MS = 15_000;
/** An output that stays too slow after so many commands is reported. */
const WRITES_TO_REPORT = 6;

/** The outputs that meet some needs within some limits. Planning takes a while, so each result is kept. */
export class PortPlan {
  readonly outputs: OutputRates;
  readonly unrefusedOutputs: OutputRates;
  private readonly key: string;
  private readonly highestHz = new Map<DataKind, number>();
  private shortfalls: ReturnType<typeof reportOn> | null = null;

  constructor(
    readonly needs: DataNeeds,
    readonly limits: Limits,
  ) {
    this.key = keyOf(needs, limits);
    this.outputs = planOutputs(needs, limits);
    this.unrefusedOutputs =
      limits.refusedHz.size === 0 ? this.outputs : planOutputs(needs, { ...limits, refusedHz: new Map() });
  }

  isFor(needs: DataNeeds, limits: Limits): boolean {
    return keyOf(needs, limits) === this.key;
  }

  highestRateHz(kind: DataKind): number {
    const hz =
      this.highestHz.get(kind) ??
      givenRateHz(kind, planOutputs({ ...this.needs, [kind]: Infinity }, this.limits));
    this.highestHz.set(kind, hz);
    return hz;
  }

  report(known: PortOutputs): ProfileReport {
    const isMissing = ({ name, hz, isSilent, writes }: PortOutputs['all'][number]): boolean =>
      isSilent || (hz < (this.outputs.get(name) ?? 0) && writes.count >= WRITES_TO_REPORT);
    return {
      ...(this.shortfalls ??= reportOn(this.needs, this.outputs, this.limits)),
      outputs: Object.fromEntries(arriving(known)),
      silent: known.all.filter(isMissing).map(({ name }) => name),
    };
  }
}

function keyOf(needs: DataNeeds, { found, refusedHz, ...rest }: Limits): string {
  return JSON.stringify([needs, rest, [...found], [...refusedHz]]);
}

/** One that we use counts once it has arrived. */
const arriving = (known: PortOutputs): OutputRates =>
  known.rates(({ name, hz, isArriving }) => (isArriving || !ASKED_FOR.has(name) ? hz : 0));

/** Those who have asked for higher rates. They hear when the data arrives at those rates, or cannot. */
export class NeedsWaiters {
  private waiters: Waiter[] = [];

  add(raised: DataNeeds, nowMs: number, done: Done<NeedsOutcome>): void {
    if (this.waiters.length >= MOST_WAITERS) done({ status: 'failed', cause: 'queue-full' }, nowMs);
    else this.waiters.push({ raised, done, untilMs: nowMs + LONGEST_WAIT_MS });
  }

  nextDueMs(): number {
    return this.waiters[0]?.untilMs ?? Infinity;
  }

  fail(cause: 'timed-out' | 'link-down', nowMs: number): void {
    for (const { done } of this.waiters.splice(0)) done({ status: 'failed', cause }, nowMs);
  }

  /** `plan` is null while the receiver is not known well enough for one. */
  review(plan: PortPlan | null, known: PortOutputs, nowMs: number): void {
    if (this.waiters.length === 0) return;
    const given = arriving(known);
    const outcomeOf = ({ raised, untilMs }: Waiter): NeedsOutcome | null => {
      const isMet = (kind: string): boolean =>
        plan !== null && givenRateHz(kind as DataKind, given) >= givenRateHz(kind as DataKind, plan.outputs);
      if (plan === null || !Object.keys(raised).every(isMet))
        return nowMs >= untilMs ? { status: 'failed', cause: 'timed-out' } : null;
      const lowered = findLowered(raised, given, plan.limits);
      return lowered.length > 0 ? { status: 'lowered', lowered } : { status: 'accepted' };
    };
    const judged = this.waiters.map((waiter) => ({ waiter, outcome: outcomeOf(waiter) }));
    this.waiters = judged.filter(({ outcome }) => outcome === null).map(({ waiter }) => waiter);
    for (const { waiter, outcome } of judged) if (outcome !== null) waiter.done(outcome, nowMs);
  }
}
