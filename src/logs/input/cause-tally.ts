const PLACES_KEPT = 3;

export interface CauseCount<Place> {
  readonly count: number;
  readonly first: readonly Place[];
}

/** Counts what a log's reader passed over, by cause, and remembers where each cause first struck. */
export class CauseTally<Cause extends string, Place> {
  private readonly counts = new Map<Cause, { count: number; first: Place[] }>();

  get byCause(): ReadonlyMap<Cause, CauseCount<Place>> {
    return this.counts;
  }

  add(cause: Cause, place: Place): void {
    const entry = this.counts.get(cause) ?? { count: 0, first: [] };
    if (entry.count++ === 0) this.counts.set(cause, entry);
    if (entry.first.length < PLACES_KEPT) entry.first.push(place);
  }
}

/** As in "5, first at line 2, line 7, line 9". */
export function describeCount<Place>(
  { count, first }: CauseCount<Place>,
  describe: (place: Place) => string,
): string {
  return `${count}, ${count > first.length ? 'first ' : ''}at ${first.map(describe).join(', ')}`;
}
