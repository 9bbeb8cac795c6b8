import { Pages } from './pages.js';
import type { Origin } from './quantity.js';
import {
  type Constellation,
  identifySatellite,
  namedConstellation,
  type SatelliteId,
} from './satellite-numbers.js';

export interface Sighting extends SatelliteId {
  elevationRad: number | null;
  azimuthRad: number | null;
  snrDb: number | null;
  isTracked: boolean;
  isUsed: boolean;
  residualM: number | null;
}

export type Satellite = Readonly<Sighting>;

interface SystemList {
  readonly talker: string;
  readonly systemId: number | null;
}

/** The satellites in the fix, numbered as in sentences. */
interface UsedList extends SystemList {
  readonly numbers: readonly number[];
  readonly residualsM?: readonly (number | null)[];
}

interface ResidualList extends SystemList {
  readonly mode: 'usedInFix' | 'computedAfterFix' | null;
  readonly residualsM: readonly (number | null)[];
}

interface Use extends SatelliteId {
  readonly residualM: number | null;
}

/** What is in the fix. */
interface Usage {
  readonly systems: ReadonlySet<Constellation>;
  readonly satellites: readonly SatelliteId[];
}

const SYSTEM_ORDER: readonly Constellation[] = [
  'gps',
  'sbas',
  'glonass',
  'galileo',
  'beidou',
  'qzss',
  'navic',
];
/** A GSA sentence with this many satellites may go on in another of the same system. */
export const FULL_USED_LIST = 12;
const CONTINUED_PART = 1000;

function sortKey({ system, prn }: SatelliteId): number {
  return SYSTEM_ORDER.indexOf(system) * 1000 + prn;
}

/** One sky, merged from all the lists of all constellations and signals. */
export class Sky {
  private readonly inView = new Pages<readonly Sighting[]>();
  private readonly used = new Pages<UsedList>();
  private readonly residuals = new Pages<ResidualList>();
  private fullList: {
    readonly origin: Origin;
    readonly part: number;
    readonly first: number | undefined;
  } | null = null;
  private lastUsage: Usage & { readonly lists: readonly object[] } = {
    lists: [],
    systems: new Set(),
    satellites: [],
  };

  /** A list that has become shorter ends at `lastPart`. */
  setInView(origin: Origin, part: number, sightings: readonly Sighting[], lastPart: number): void {
    this.inView.delete(origin.source, lastPart + 1);
    this.inView.set(origin, part, sightings);
  }

  setUsed(origin: Origin, part: number, list: UsedList): void {
    const full = this.fullList;
    const isSameList = full?.origin.source === origin.source && full.part === part;
    const continues = isSameList && full.origin.epoch === origin.epoch && full.first !== list.numbers[0];
    if (list.numbers.length < FULL_USED_LIST) this.used.delete(origin.source, part + CONTINUED_PART);
    this.used.set(origin, continues ? part + CONTINUED_PART : part, list);
    this.fullList = list.numbers.length >= FULL_USED_LIST ? { origin, part, first: list.numbers[0] } : null;
  }

  setResidualsInUsedOrder(origin: Origin, list: ResidualList): void {
    this.residuals.set(origin, list.systemId ?? 0, list);
  }

  /** Each satellite once, with its strongest signal, by system and number. */
  satellites(nowMs: number): Satellite[] {
    const merged = new Map<number, Sighting>();
    for (const list of this.inView.fresh(nowMs)) {
      for (const sighting of list) {
        const key = sortKey(sighting);
        const known = merged.get(key);
        if (known === undefined) merged.set(key, { ...sighting });
        else mergeInto(known, sighting);
      }
    }
    for (const use of this.uses(nowMs)) {
      const known = merged.get(sortKey(use));
      if (known === undefined) continue;
      known.isUsed = true;
      known.residualM = use.residualM ?? known.residualM;
    }
    return Array.from(Float64Array.from(merged.keys()).sort(), (key) => merged.get(key) as Satellite);
  }

  /** Every 129029 asks, and far more often than the lists change. */
  usage(nowMs: number): Usage {
    const inView = this.inView.fresh(nowMs);
    const lists = [...inView, ...this.used.fresh(nowMs)];
    const known = this.lastUsage;
    if (known.lists.length === lists.length && lists.every((list, index) => list === known.lists[index]))
      return known;
    const used: SatelliteId[] = this.uses(nowMs);
    for (const list of inView) for (const sighting of list) if (sighting.isUsed) used.push(sighting);
    const systems = new Set(used.map(({ system }) => system));
    const satellites = [...new Map(used.map((id) => [sortKey(id), id])).values()];
    this.lastUsage = { lists, systems, satellites };
    return this.lastUsage;
  }

  residualMode(nowMs: number): ResidualList['mode'] {
    return this.residuals.fresh(nowMs)[0]?.mode ?? null;
  }

  private uses(nowMs: number): Use[] {
    const lists = this.used.fresh(nowMs);
    const uses: Use[] = [];
    for (const list of lists) {
      const named =
        list.systemId === 5 ? this.systemFive(lists, nowMs) : namedConstellation(list.talker, list.systemId);
      const residualsM = list.residualsM ?? this.residualsOf(list, lists, nowMs);
      list.numbers.forEach((number, index) => {
        const id = identifySatellite(named, number);
        if (id !== null) uses.push({ system: id.system, prn: id.prn, residualM: residualsM[index] ?? null });
      });
    }
    return uses;
  }

  /** Hemisphere gives BeiDou the ID that NMEA 4.11 gives QZSS. */
  private systemFive(lists: readonly UsedList[], nowMs: number): Constellation {
    if (lists.some(({ systemId }) => systemId === 4)) return 'qzss';
    const inView = this.inView.fresh(nowMs);
    const sees = (wanted: Constellation): boolean =>
      inView.some((list) => list.some(({ system }) => system === wanted));
    return sees('qzss') && !sees('beidou') ? 'qzss' : 'beidou';
  }

  /** GRS gives residuals in the order of one GSA. None are taken unless it is certain which. */
  private residualsOf(list: UsedList, lists: readonly UsedList[], nowMs: number): readonly (number | null)[] {
    const fits = (a: SystemList, b: SystemList): boolean =>
      a.systemId !== null && b.systemId !== null ? a.systemId === b.systemId : a.talker === b.talker;
    const found = this.residuals.fresh(nowMs).find((residuals) => fits(residuals, list));
    if (found?.residualsM.length !== list.numbers.length) return [];
    const rivals = lists.filter((other) => other.residualsM === undefined && fits(found, other));
    return rivals.length === 1 ? found.residualsM : [];
  }
}

function mergeInto(known: Sighting, other: Sighting): void {
  known.elevationRad ??= other.elevationRad;
  known.azimuthRad ??= other.azimuthRad;
  known.residualM ??= other.residualM;
  if (other.snrDb !== null) known.snrDb = Math.max(other.snrDb, known.snrDb ?? -Infinity);
  known.isTracked ||= other.isTracked;
  known.isUsed ||= other.isUsed;
}
