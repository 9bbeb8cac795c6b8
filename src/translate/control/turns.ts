import type { Done } from '../../n2k/pgn-service.js';

const MOST_WAITING = 16;
/** By then the sender has given up, and the change would come as a surprise. */
const LONGEST_WAIT_MS = 10_000;

/** Runs changes one at a time, since each reads what the one before it has set. */
export class Turns {
  private readonly jobs: ((nowMs: number) => void)[] = [];

  get size(): number {
    return this.jobs.length;
  }

  /** The job must give its result exactly once. When too many wait, or it has waited too long, the result is `whenBusy`. */
  take<Result>(
    job: (nowMs: number, finish: Done<Result>) => void,
    whenBusy: NoInfer<Result>,
    nowMs: number,
    done: Done<Result>,
  ): void {
    if (this.jobs.length > MOST_WAITING) return done(whenBusy, nowMs);
    const finish: Done<Result> = (result, endMs) => {
      done(result, endMs);
      this.jobs.shift();
      this.jobs[0]?.(endMs);
    };
    const start = (startMs: number): void =>
      startMs - nowMs > LONGEST_WAIT_MS ? finish(whenBusy, startMs) : job(startMs, finish);
    if (this.jobs.push(start) === 1) start(nowMs);
  }
}
