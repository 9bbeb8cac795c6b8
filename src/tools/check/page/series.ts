const MAX_BUCKETS = 400;

/** A value over the length of a log, in bounded memory: when the buckets run out, each two become one. */
export class Series<Bucket> {
  private slots: (Bucket | undefined)[] = [];

  constructor(
    /** Of a bucket, in the unit of the log's axis. */
    public width: number,
    private readonly merge: (earlier: Bucket, later: Bucket) => Bucket,
  ) {}

  add(x: number, bucket: Bucket): void {
    while (x >= this.width * MAX_BUCKETS) {
      const { slots } = this;
      this.slots = Array.from({ length: MAX_BUCKETS / 2 }, (_, index) =>
        this.joined(slots[2 * index], slots[2 * index + 1]),
      );
      this.width *= 2;
    }
    const index = Math.floor(x / this.width);
    this.slots[index] = this.joined(this.slots[index], bucket);
  }

  buckets(): Bucket[] {
    return this.slots.filter((bucket) => bucket !== undefined);
  }

  private joined(earlier: Bucket | undefined, later: Bucket | undefined): Bucket | undefined {
    return earlier === undefined || later === undefined ? (earlier ?? later) : this.merge(earlier, later);
  }
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Keeps the lowest and the highest point of each bucket, so that a spike shows in the longest log. */
export class Curve {
  private readonly series: Series<readonly [low: Point, high: Point]>;

  constructor(width: number, difference = (one: number, other: number): number => one - other) {
    this.series = new Series(width, ([low, high], [laterLow, laterHigh]) => [
      difference(laterLow.y, low.y) < 0 ? laterLow : low,
      difference(laterHigh.y, high.y) >= 0 ? laterHigh : high,
    ]);
  }

  get bucketWidth(): number {
    return this.series.width;
  }

  add(point: Point): void {
    this.series.add(point.x, [point, point]);
  }

  points(): Point[] {
    return this.series
      .buckets()
      .flatMap(([low, high]) => (low === high ? [low] : low.x <= high.x ? [low, high] : [high, low]));
  }
}
