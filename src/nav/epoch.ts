/** One moment of measurement, which several messages may describe. */
export interface Epoch {
  /** Counts up from 0. */
  readonly sequence: number;
  readonly openedMs: number;
  /** Null while only messages without a time have told of it. */
  utcSeconds: number | null;
}
