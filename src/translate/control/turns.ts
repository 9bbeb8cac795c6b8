import type { Done } from '../../n2k/pgn-service.js';

const MOST_WAITING = 16;

/** Runs changes one at a time, since each reads what the one before it has set. */
export class Turns {
  private readonly jobs: ((nowMs: number) => void)[] = [];

  get size(): number {
    return this.jobs.length;
  }

  /** The job must give its result exactly once. When too many wait, the result is `whenFull` at once. */
  take<Result>(
    job: (nowMs: number, finish: Done<Result>) => void,
    whenFull: NoInfer<Result>,
    nowMs: number,
    done: Done<Result>,
  ): void {
    if (this.jobs.length > MOST_WAITING) return done(whenFull, nowMs);
    const start = (startMs: number): void =>
      job(startMs, (result, endMs) => {
        done(result, endMs);
        this.jobs.shift();
        this.jobs[0]?.(endMs);
      });
    if (this.jobs.push(start) === 1) start(nowMs);
  }
}
