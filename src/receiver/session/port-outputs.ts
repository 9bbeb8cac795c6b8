import { distance } from 'fastest-levenshtein';
import {
  ASKED_FOR,
  type ListedOutput,
  listedOutputs,
  nearestRateHz,
  outputNameOf,
  type OutputRates,
  rateCommandText,
  spellingsOf,
} from '../plan/outputs.js';
import type { Trace } from './exchange.js';
import { PortOutput } from './port-output.js';
import type { RateWindow } from './rate-meter.js';

/** How far `$JSHOW` has shown what the port sends. `due`: another listing should confirm a change. */
interface Survey {
  readonly state: 'none' | 'doubted' | 'due' | 'known';
  /** Since it was last known, and the time of the latest. */
  readonly listings: number;
  readonly atMs: number;
}

type Listing = ReadonlyMap<string, ListedOutput>;

/** A whole reply that is no acceptance. It has `timed-out` when it is empty. */
interface Refusal {
  readonly status: 'refused' | 'timed-out';
  readonly isClean: boolean;
}

/** On a noisy line, some output is garbled in every listing. After so many, the others are acted on. */
const MOST_LISTINGS = 4;
/** A rate that differs this soon after our own command is put down to that command. */
const OWN_CHANGE_MS = 30_000;
const FASTER_SHARE = 1.4;
/** A window may hold two messages of 1 Hz. */
const LEAST_TELLING_COUNT = 3;

/** What the receiver's port sends: what was found there, and what we added. */
export class PortOutputs {
  survey: Survey = { state: 'none', listings: 0, atMs: -Infinity };
  private hasLostOwn = false;
  /** A rate was learnt on a noisy line, which may garble two listings alike. */
  private awaitsCleanListing = false;
  private readonly byName = new Map<string, PortOutput>();
  private readonly byKey = new Map<string, PortOutput[]>();
  /** By arrival key: a rate above the known one that has already been looked into, or seen once. */
  private readonly excess = new Map<string, { readonly hz: number; readonly isChecked: boolean }>();
  private doubtedMs = -Infinity;

  constructor(private readonly trace: Trace) {}

  get all(): PortOutput[] {
    return [...this.byName.values()];
  }

  get isSurveyed(): boolean {
    return this.survey.state === 'known' || this.survey.state === 'due';
  }

  get(name: string): PortOutput {
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    const output = new PortOutput(name);
    this.byName.set(name, output);
    this.byKey.set(output.key, [...(this.byKey.get(output.key) ?? []), output]);
    return output;
  }

  /** Leaves out the rates of 0. */
  rates(of: (output: PortOutput) => number = ({ hz }) => hz): OutputRates {
    return new Map(this.all.flatMap((output) => (of(output) > 0 ? [[output.name, of(output)]] : [])));
  }

  refusedHz(): ReadonlyMap<string, readonly number[]> {
    // To a plan, refusing 1 Hz means not knowing the message.
    return new Map(
      this.all.flatMap(({ name, shortfall, isSilent }) =>
        shortfall === null ? [] : [[name, isSilent ? [1] : shortfall.ratesHz]],
      ),
    );
  }

  doubt(nowMs: number): void {
    this.doubtedMs = nowMs;
    this.survey = { state: this.survey.state === 'none' ? 'none' : 'doubted', listings: 0, atMs: -Infinity };
    for (const output of this.byName.values()) output.writes = { ...output.writes, count: 0 };
  }

  private askForListing(): void {
    if (this.survey.state === 'known') this.survey = { ...this.survey, state: 'due' };
  }

  /** A restart has turned off what was left on for want of anything to report. */
  probeSoon(nowMs: number): void {
    for (const output of this.byName.values()) output.probeSoon(nowMs);
  }

  /** Whether listings have shown, since the last call, that outputs of ours have gone. */
  takeLoss(nowMs: number): boolean {
    const { hasLostOwn } = this;
    if (hasLostOwn) this.probeSoon(nowMs);
    this.hasLostOwn = false;
    return hasLostOwn;
  }

  /** A refusal may be that of a garbled command, or somebody else's, so it counts only as one failure. */
  noteWrite(output: PortOutput, hz: number, isProbe: boolean, refusal: Refusal | null, nowMs: number): void {
    const earlierHz = output.hz;
    output.noteWrite(hz, isProbe, nowMs);
    if (refusal?.status === 'refused' && hz < earlierHz) return output.believe(earlierHz, 'listed', nowMs);
    if (refusal?.status === 'refused') return output.fail(earlierHz, refusal.isClean, nowMs, true);
    // Some receivers ignore a name that they do not know.
    if (refusal !== null && output.arrivedMs === -Infinity && hz > 0) output.fail(0, refusal.isClean, nowMs);
    if (!isProbe) this.askForListing();
  }

  /** Takes the fields of each line of a whole `$JSHOW`. */
  learnListing(lines: readonly (readonly string[])[], isClean: boolean, nowMs: number): void {
    const listed = listedOutputs(lines);
    for (const name of listed.keys()) this.get(name);
    const earlier = this.rates();
    for (const output of this.all) this.learnListed(output, listed, isClean, nowMs);
    const isRaised = this.all.some(({ name, hz }) => hz > Math.max(1, earlier.get(name) ?? 0));
    this.awaitsCleanListing = !isClean && (isRaised || this.awaitsCleanListing);
    const { state } = this.survey;
    const listings = this.survey.listings + 1;
    const isSettled = this.all.every(({ listedOnceHz }) => listedOnceHz === null);
    if (isSettled && (state !== 'none' || listings >= 2))
      this.survey = { state: 'known', listings: 0, atMs: nowMs };
    else
      this.survey = {
        state: this.isSurveyed || listings >= MOST_LISTINGS ? 'due' : state,
        listings,
        atMs: nowMs,
      };
  }

  /** True when the message proves an output. */
  see(key: string, streamMs: number, nowMs: number): boolean {
    const outputs = this.byKey.get(key);
    if (outputs === undefined) return false;
    const isExplained = outputs.length > 1 && outputs.some(({ hz }) => hz > 0);
    let isProven = false;
    for (const output of outputs) {
      if ((isExplained && output.hz === 0) || !output.see(streamMs, nowMs)) continue;
      this.trace(`= ${output.name} arrives at ${output.hz} Hz`, nowMs);
      isProven = true;
    }
    return isProven;
  }

  /** Compares the measured rates with the believed ones. True when the receiver seems to have restarted. */
  judge(window: RateWindow, nowMs: number): boolean {
    if (!this.isSurveyed) return false;
    if (this.awaitsCleanListing && window.isClean) this.askForListing();
    let isLost = false;
    for (const output of this.all.filter(({ name }) => ASKED_FOR.has(name))) {
      const { name, hz } = output;
      const finding = output.judge(window, nowMs);
      if (finding === null) continue;
      this.trace(`= ${name} ${finding === 'proven' ? 'arrives' : 'does not arrive'} at ${hz} Hz`, nowMs);
      if (finding === 'lost') isLost = true;
      else if (finding === 'changed') this.askForListing();
    }
    const faster = this.fasterThanKnown(window, 'hz');
    for (const [key, { isChecked }] of this.excess)
      if (!isChecked && !faster.has(key)) this.excess.delete(key);
    for (const [key, hz] of faster) {
      const earlier = this.excess.get(key);
      if (earlier?.isChecked && hz < earlier.hz * FASTER_SHARE) continue;
      this.excess.set(key, { hz, isChecked: earlier?.isChecked === false });
      if (earlier?.isChecked === false) this.askForListing();
    }
    return isLost;
  }

  /** The rates that somebody has plainly raised, by the data alone. In a backlog a listing takes seconds. */
  raisedIn(window: RateWindow): OutputRates {
    const raised = new Map<string, number>();
    for (const key of this.fasterThanKnown(window, 'peakHz').keys()) {
      const { count, peakHz, talker } = window.outputs.get(key)!;
      const name = this.byKey.get(key)?.find(({ hz }) => hz > 0)?.name ?? outputNameOf(key, talker);
      if (name !== null && count >= LEAST_TELLING_COUNT) raised.set(name, nearestRateHz(peakHz));
    }
    return raised;
  }

  adoptRaised(window: RateWindow, nowMs: number): void {
    for (const [name, hz] of this.raisedIn(window)) this.adopt(this.get(name), hz, nowMs);
  }

  private fasterThanKnown(window: RateWindow, measure: 'hz' | 'peakHz'): Map<string, number> {
    const faster = new Map<string, number>();
    for (const [key, { [measure]: hz }] of window.outputs) {
      const outputs = this.byKey.get(key) ?? [];
      const knownHz = outputs.reduce((sum, output) => sum + (output.hz > 0 ? Math.max(1, output.hz) : 0), 0);
      const isAfterWrites = outputs.every(({ writes }) => window.startMs >= writes.atMs);
      if (isAfterWrites && hz > knownHz * FASTER_SHARE) faster.set(key, hz);
    }
    return faster;
  }

  private learnListed(output: PortOutput, listed: Listing, isClean: boolean, nowMs: number): void {
    const shown = listed.get(output.name);
    const hz = this.meaningOf(listed, output, nowMs);
    // Data that has come too fast, and at this very rate, serves as the second reading.
    const isMeasured = hz > output.hz && hz === nearestRateHz(this.excess.get(output.key)?.hz ?? 0);
    const isConfirmed = isMeasured || hz === (output.listedOnceHz ?? output.hz);
    output.listedOnceHz = isConfirmed ? null : hz;
    if (!isConfirmed) return;
    if (shown && hz > 0 && spellingsOf(output.name).includes(shown.spelling))
      output.spelling = shown.spelling;
    if (hz !== output.hz) return this.adopt(output, hz, nowMs, isClean);
    if (output.proof.state === 'asked' && output.arrivedMs > -Infinity) output.believe(hz, 'listed', nowMs);
    if (output.proof.state !== 'asked') output.writes = { ...output.writes, count: 0 };
    // A garbled name leaves nothing behind.
    if (hz === 0 && output.foundHz === 0 && output.writes.text === '') this.remove(output);
  }

  /** Only the data proves an output, so it overrules a listing. */
  private meaningOf(listed: Listing, output: PortOutput, nowMs: number): number {
    const listedHz = listed.get(output.name)?.hz ?? 0;
    const { hz, arrivedMs, shortfall, isSilent } = output;
    if (listedHz > 0) return isSilent || shortfall?.ratesHz.includes(listedHz) ? hz : listedHz;
    // GLGSA and GPGSA, for one, arrive alike.
    const isOff = ({ name, hz }: PortOutput): boolean => hz === 0 && !listed.has(name);
    const isAlone = this.byKey.get(output.key)!.every((other) => other === output || isOff(other));
    const isFlowing = arrivedMs > this.doubtedMs && nowMs - arrivedMs < 200 + 1200 / hz;
    return output.isArriving && isAlone && isFlowing ? hz : 0;
  }

  private adopt(output: PortOutput, hz: number, nowMs: number, isClean = false): void {
    const { name, writes, proof } = output;
    const isRecent = ({ atMs }: typeof writes): boolean => nowMs - atMs < OWN_CHANGE_MS;
    // One altered byte can turn our command into one for another output.
    const isProven = (other: PortOutput): boolean =>
      other.isArriving && other.hz > 0 && other.listedOnceHz !== 0;
    const isSlip = this.all
      .flatMap((other) => [other.failedWrite, ...(isProven(other) ? [] : [other.writes])])
      .some((write) => isRecent(write) && distance(write.text, rateCommandText(name, hz)) === 1);
    const isOurDoing = isSlip || (isRecent(writes) && (writes.count > 0 || hz === writes.hz));
    this.trace(`= ${name} is at ${hz} Hz${isOurDoing ? ', by our own doing' : ''}`, nowMs);
    if (proof.state === 'asked' && hz < output.hz) return output.fail(hz, isClean, nowMs);
    if (!isOurDoing && hz < output.hz && output.hz > output.foundHz) this.hasLostOwn = true;
    if (!isOurDoing) output.isRelieved = false;
    // What a slip has changed is put back, but not to a rate that only garbled listings may have given.
    const mostHz = isSlip ? Math.max(1, output.provenHz) : hz;
    output.foundHz = isOurDoing ? Math.min(output.foundHz, mostHz) : hz;
    output.believe(hz, 'listed', nowMs);
    this.excess.delete(output.key);
  }

  private remove(output: PortOutput): void {
    const others = this.byKey.get(output.key)!.filter((other) => other !== output);
    this.byName.delete(output.name);
    if (others.length > 0) this.byKey.set(output.key, others);
    else this.byKey.delete(output.key);
  }
}
