import { isTransportPgn } from '../../../n2k/transport.js';
import { error, type Place, type ReportFault } from '../finding.js';
import { type Sighting, streamKey } from '../rule.js';
import { differences, type Tolerances } from './differences.js';

const DIFFERENT = error('expect', 'Values differ from the golden log');
const MISSING = error('expect', 'A message of the golden log is missing');
const EXTRA = error('expect', 'A message is not in the golden log');

/** How many messages of a stream may be missing or extra in a row before the rest count as different. */
const LOOKAHEAD = 150;
const MAX_WAITING = 16_000;
const MAX_DIFFERENCES_SHOWN = 4;

export interface ComparisonOptions {
  readonly tolerances?: Tolerances;
  /** The PGNs to compare; all when absent. */
  readonly pgns?: readonly number[];
}

type Expected = Omit<Sighting, 'nowMs' | 'atSeconds'>;

interface Stream {
  readonly actual: Sighting[];
  readonly expected: Expected[];
  /** How many pairs in a row have differed. */
  differing: number;
}

function lengthOf({ actual, expected }: Stream): number {
  return actual.length + expected.length;
}

/** Pairs the messages of two logs in order, apart for each source and PGN. Times are not compared. */
export class GoldenComparison {
  private readonly streams = new Map<number, Stream>();
  private waiting = 0;
  private surplus = 0;
  private latest: Place = { position: 0, atSeconds: null };

  constructor(
    private readonly report: ReportFault,
    private readonly goldenPositionUnit: string,
    private readonly options: ComparisonOptions,
  ) {}

  addActual(seen: Sighting): void {
    this.latest = seen;
    this.add(seen, 1, ({ actual }) => actual.push(seen));
  }

  addExpected(message: Expected): void {
    this.add(message, -1, ({ expected }) => expected.push(message));
  }

  /** Whether to read the golden log next. The streams that both logs have decide, since one may lack some. */
  isGoldenBehind(): boolean {
    let votes = 0;
    for (const { actual, expected } of this.streams.values()) {
      if (actual.length > 0 && expected.length > 0) votes += Math.sign(actual.length - expected.length);
    }
    return (votes || this.surplus) > 0;
  }

  /** Settles all that waits. */
  flush(): void {
    for (const stream of this.streams.values()) {
      while (lengthOf(stream) > 0) this.settleFirst(stream);
    }
    this.streams.clear();
  }

  private add(message: Expected, side: 1 | -1, push: (stream: Stream) => void): void {
    if (isTransportPgn(message.pgn) || this.options.pgns?.includes(message.pgn) === false) return;
    const stream = this.streams.get(streamKey(message)) ?? { actual: [], expected: [], differing: 0 };
    this.streams.set(streamKey(message), stream);
    push(stream);
    this.surplus += side;
    this.waiting++;
    while (Math.min(stream.actual.length, stream.expected.length) > LOOKAHEAD) this.settleFirst(stream);
    if (this.waiting > MAX_WAITING) this.relieve();
  }

  /** Partners that have not come by now never will: gives up on the older half of the longest queues. */
  private relieve(): void {
    for (const [key, stream] of [...this.streams].sort(([, a], [, b]) => lengthOf(b) - lengthOf(a))) {
      const kept = lengthOf(stream) >> 1;
      while (lengthOf(stream) > kept) this.settleFirst(stream);
      if (lengthOf(stream) === 0) this.streams.delete(key);
      if (this.waiting <= MAX_WAITING * 0.75) return;
    }
  }

  private differences(actual: Sighting | undefined, expected: Expected | undefined): string[] | null {
    return actual && expected ? differences(actual, expected, this.options.tolerances ?? {}) : null;
  }

  private settleFirst(stream: Stream): void {
    const { actual, expected } = stream;
    const found = this.differences(actual[0], expected[0]);
    if (found === null) return this.skip(stream, actual.length > 0 ? 'actual' : 'expected', 1);
    const agree = (at: number, expectedAt: number): boolean =>
      this.differences(actual[at], expected[expectedAt])?.length === 0;
    // Searching at every pair would make logs that differ throughout very slow to compare.
    if (found.length > 0 && stream.differing % LOOKAHEAD === 0) {
      for (let ahead = 1; ahead <= LOOKAHEAD && !agree(ahead, ahead); ahead++) {
        if (agree(0, ahead)) return this.skip(stream, 'expected', ahead);
        if (agree(ahead, 0)) return this.skip(stream, 'actual', ahead);
      }
    }
    const [seen, wanted] = [actual.shift()!, expected.shift()!];
    this.waiting -= 2;
    stream.differing = found.length > 0 ? stream.differing + 1 : 0;
    if (found.length === 0) return;
    const more = found.length > MAX_DIFFERENCES_SHOWN ? `; ${found.length - MAX_DIFFERENCES_SHOWN} more` : '';
    this.report(
      DIFFERENT,
      seen,
      `${found.slice(0, MAX_DIFFERENCES_SHOWN).join('; ')}${more} (${this.goldenPlace(wanted)})`,
    );
  }

  private skip({ actual, expected }: Stream, side: 'actual' | 'expected', count: number): void {
    this.waiting -= count;
    for (let left = count; left > 0; left--) {
      if (side === 'actual') {
        this.report(EXTRA, actual.shift()!, 'extra message');
      } else {
        const wanted = expected.shift()!;
        const site = { ...(actual[0] ?? this.latest), src: wanted.src, pgn: wanted.pgn };
        this.report(MISSING, site, this.goldenPlace(wanted));
      }
    }
  }

  private goldenPlace({ position }: Expected): string {
    return `golden ${this.goldenPositionUnit} ${position}`;
  }
}
