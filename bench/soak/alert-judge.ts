import type { Timed } from '../../src/support/timed.js';
import type { Boat } from './boat.js';
import { Plotter } from './plotter.js';

const [LOST_FIX, POSITION_DISAGREES, HEADING_DISAGREES] = [1, 6, 7];
const STEP_MS = 500;
/** A lost position goes out once a second. */
const FRESH_MS = 1600;
/** The documented waits, and the time that it takes to notice and to tell. */
const FIX_ALERT_MS = 8000;
const DISAGREEMENT_ALERT_MS = 20_000;
/** The plotter's own position is a kilometre off for the last part of each period. */
const PERIOD_MS = 300_000;
const ERROR_MS = 30_000;
const ERROR_DEG = 0.009;

/** Puts a plotter on the boat, and judges the alerts that it shows by the positions that the bus has seen. */
export class AlertJudge implements Timed {
  readonly plotter: Plotter;
  private dueMs = 0;
  /** The last moments at which each of these was not so. */
  private readonly notMs = { flowing: 0, blank: 0, wrong: 0, right: -Infinity };

  constructor(private readonly boat: Boat) {
    this.plotter = new Plotter(boat.bus, (atMs) => boat.receiver.truth(atMs));
    boat.clock.add(this.plotter, this);
  }

  nextDueMs(): number {
    return this.dueMs;
  }

  advance(nowMs: number): void {
    if (nowMs < this.dueMs) return;
    this.dueMs = nowMs + STEP_MS;
    const { valueMs, noValueMs } = this.boat.judge.sightings[0]!;
    const isWrong = nowMs % PERIOD_MS >= PERIOD_MS - ERROR_MS;
    this.plotter.northErrorDeg = isWrong ? ERROR_DEG : 0;
    if (nowMs - valueMs > FRESH_MS || nowMs - noValueMs <= FRESH_MS) this.notMs.flowing = nowMs;
    if (nowMs - noValueMs > FRESH_MS || nowMs - valueMs <= FRESH_MS) this.notMs.blank = nowMs;
    this.notMs[isWrong ? 'right' : 'wrong'] = nowMs;

    const { flowing, blank, wrong, right } = this.notMs;
    const hasLasted = (forMs: number, ...sinceMs: number[]): boolean => nowMs - Math.max(...sinceMs) > forMs;
    if (hasLasted(FIX_ALERT_MS, blank)) this.expect(LOST_FIX, true);
    if (hasLasted(FIX_ALERT_MS, flowing)) this.expect(LOST_FIX, false);
    if (hasLasted(DISAGREEMENT_ALERT_MS, flowing, wrong)) this.expect(POSITION_DISAGREES, true);
    if (hasLasted(DISAGREEMENT_ALERT_MS, flowing, right)) this.expect(POSITION_DISAGREES, false);
    this.expect(HEADING_DISAGREES, false);
  }

  private expect(id: number, isShown: boolean): void {
    if (this.plotter.shown.has(id) !== isShown)
      this.boat.judge.fail(`alert ${id} is ${isShown ? 'missing' : 'shown without cause'}`);
  }
}
