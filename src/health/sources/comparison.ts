import { HIGHEST_ADDRESS, type N2kMessage } from '../../n2k/frame.js';
import { type Difference, headingDifference, isTooLarge, positionDifference } from './differences.js';
import { type Readings, slotOf, Source } from './source.js';

export const DEFAULT_ANTENNA_DISTANCE_M = 50;

const ROUND_MS = 1000;
const LASTING_MS = 5000;
/** Passing steel, a windlass or a hard turn upsets a sound magnetic compass for longer. */
const MAGNETIC_LASTING_MS = 30_000;
const RECOVERY_MS = 5000;
/** A pair that could not be compared for this long starts afresh. */
const FORGET_MS = 10_000;
const MAX_SOURCES = 32;

export interface ComparisonSettings {
  /** The furthest that two antennas on the boat stand apart. */
  readonly antennaDistanceM?: number | undefined;
}

/** The latest difference between two devices. */
export type ComparedPair = Difference & {
  /** The lower one first. */
  readonly addresses: readonly [number, number];
};

/** The figures are those of the latest round in which the difference was too large. */
export type Disagreement = ComparedPair & { readonly sinceMs: number };

interface PairState {
  readonly latest: ComparedPair;
  readonly comparedMs: number;
  /** The present spell of differences that are too large. */
  readonly spell: {
    readonly disagreement: Disagreement;
    readonly lastMs: number;
    readonly isLasting: boolean;
  } | null;
}

/**
 * Tells which pairs of sources lastingly differ in position or heading. It cannot tell which of the two is right.
 * Once a second it compares what each source last said. Times must not fall.
 */
export class SourceComparison {
  private readonly sources = new Map<number, Source>();
  private readonly pairs = new Map<string, PairState>();
  private roundDueMs = -Infinity;

  constructor(private readonly settings: ComparisonSettings = {}) {}

  /** Takes any whole message, and keeps its `data`. True when it led to a round of comparisons. */
  observe(message: N2kMessage, nowMs: number): boolean {
    const slot = slotOf(message);
    const { src, data } = message;
    if (slot === null || src > HIGHEST_ADDRESS) return false;
    if (!this.sources.has(src) && this.sources.size < MAX_SOURCES) this.sources.set(src, new Source());
    this.sources.get(src)?.hear(slot, data, nowMs);
    if (nowMs < this.roundDueMs) return false;
    this.roundDueMs = nowMs + ROUND_MS;
    this.compareAll(nowMs);
    return true;
  }

  disagreements(nowMs: number): Disagreement[] {
    return this.livePairs(nowMs).flatMap(({ spell }) => (spell?.isLasting ? [spell.disagreement] : []));
  }

  /** Every pair that is being compared, whether it agrees or not. */
  comparedPairs(nowMs: number): ComparedPair[] {
    return this.livePairs(nowMs).map(({ latest }) => latest);
  }

  private livePairs(nowMs: number): PairState[] {
    return [...this.pairs.values()].filter(({ comparedMs }) => nowMs - comparedMs <= FORGET_MS);
  }

  private compareAll(nowMs: number): void {
    for (const [key, { comparedMs }] of this.pairs)
      if (nowMs - comparedMs > FORGET_MS) this.pairs.delete(key);
    const heard: [number, Readings][] = [];
    for (const [address, source] of this.sources) {
      const readings = source.read(nowMs);
      if (readings === null) this.sources.delete(address);
      else heard.push([address, readings]);
    }
    heard.sort(([one], [other]) => one - other);
    const busVariationRad =
      heard.find(([, { variationRad }]) => variationRad !== null)?.[1].variationRad ?? null;
    const { antennaDistanceM = DEFAULT_ANTENNA_DISTANCE_M } = this.settings;
    for (const [index, [address, one]] of heard.entries()) {
      for (const [otherAddress, other] of heard.slice(index + 1)) {
        for (const difference of [
          positionDifference(one, other, antennaDistanceM),
          headingDifference(one, other, busVariationRad),
        ]) {
          if (difference !== null) this.note({ ...difference, addresses: [address, otherAddress] }, nowMs);
        }
      }
    }
  }

  private note(latest: ComparedPair, nowMs: number): void {
    const key = `${latest.quantity} ${latest.addresses.join()}`;
    let spell = this.pairs.get(key)?.spell ?? null;
    if (isTooLarge(latest)) {
      const sinceMs = spell?.disagreement.sinceMs ?? nowMs;
      const lastingMs = latest.quantity === 'heading' && latest.isMagnetic ? MAGNETIC_LASTING_MS : LASTING_MS;
      const isLasting = spell?.isLasting === true || nowMs - sinceMs >= lastingMs;
      spell = { disagreement: { ...latest, sinceMs }, lastMs: nowMs, isLasting };
    } else if (spell !== null && (!spell.isLasting || nowMs - spell.lastMs >= RECOVERY_MS)) {
      spell = null;
    }
    this.pairs.set(key, { latest, comparedMs: nowMs, spell });
  }
}
