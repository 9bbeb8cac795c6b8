import { RAD_PER_DEG } from '../support/units.js';
import type { Position } from './state.js';

const M_PER_MINUTE = 1852;
/** Below this speed, about 1.5 knots, receivers may hold their position on purpose. */
const SLOWEST_MPS = 0.75;
/** A position must have changed once the boat has gone this far, and this many steps of its last digit. */
const LEAST_RUN_M = 1;
const LEAST_RUN_STEPS = 4;
/** Positions show a speed by themselves only in legs of this many steps, which differ by less than this part. */
const LEAST_LEG_STEPS = 10;
const STEADY_PART = 0.3;
const MOST_DECIMALS = 5;

interface Visit {
  latitudeDeg: number;
  longitudeDeg: number;
  sinceMs: number;
}

const nowhere = (): Visit => ({ latitudeDeg: NaN, longitudeDeg: NaN, sinceMs: NaN });

/** The step of the last decimal of a minute that a place makes use of. */
function stepM({ latitudeDeg, longitudeDeg }: Position): number {
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-4;
  let scale = 1;
  while (
    scale < 10 ** MOST_DECIMALS &&
    !(isWhole(latitudeDeg * 60 * scale) && isWhole(longitudeDeg * 60 * scale))
  )
    scale *= 10;
  return M_PER_MINUTE / scale;
}

function leg(from: Visit, to: Visit): { northMps: number; eastMps: number; lengthM: number } {
  const northM = (to.latitudeDeg - from.latitudeDeg) * 60 * M_PER_MINUTE;
  const eastM =
    (to.longitudeDeg - from.longitudeDeg) * 60 * M_PER_MINUTE * Math.cos(to.latitudeDeg * RAD_PER_DEG);
  const seconds = (to.sinceMs - from.sinceMs) / 1000;
  return { northMps: northM / seconds, eastMps: eastM / seconds, lengthM: Math.hypot(northM, eastM) };
}

/** Tells whether one source's position stands still for longer than the boat's own speed allows. */
export class Standstill {
  private here = nowhere();
  private last = nowhere();
  private beforeLast = nowhere();
  private heardMs = 0;
  private runM = 0;
  private finestStepM = Infinity;
  private isImpossible = false;

  /** When the position last changed. */
  get sinceMs(): number {
    return this.here.sinceMs;
  }

  /** Takes the next position, and says whether it differs from the last. */
  moveTo({ latitudeDeg, longitudeDeg }: Position, nowMs: number): boolean {
    if (latitudeDeg === this.here.latitudeDeg && longitudeDeg === this.here.longitudeDeg) return false;
    const reused = this.beforeLast;
    this.beforeLast = this.last;
    this.last = this.here;
    this.here = reused;
    reused.latitudeDeg = latitudeDeg;
    reused.longitudeDeg = longitudeDeg;
    reused.sinceMs = this.heardMs = nowMs;
    this.runM = 0;
    this.isImpossible = false;
    return true;
  }

  /** For a position that did not move. `statedMps` is null where the receiver gives no speed. */
  isFrozen(statedMps: number | null, nowMs: number): boolean {
    if (statedMps === null && this.isImpossible) return true;
    for (const visit of [this.here, this.last, this.beforeLast])
      if (!Number.isNaN(visit.sinceMs)) this.finestStepM = Math.min(this.finestStepM, stepM(visit));
    const speedMps = statedMps ?? this.steadySpeedMps();
    this.runM = speedMps < SLOWEST_MPS ? 0 : this.runM + (speedMps * (nowMs - this.heardMs)) / 1000;
    this.heardMs = nowMs;
    this.isImpossible = this.runM > Math.max(LEAST_RUN_M, LEAST_RUN_STEPS * this.finestStepM);
    return this.isImpossible;
  }

  /** The speed of the last two legs if they agree, as those of a boat do and the jumps of a receiver do not. */
  private steadySpeedMps(): number {
    const [earlier, later] = [leg(this.beforeLast, this.last), leg(this.last, this.here)];
    const speedMps = Math.hypot(later.northMps, later.eastMps);
    const changeMps = Math.hypot(later.northMps - earlier.northMps, later.eastMps - earlier.eastMps);
    const isSteady =
      later.lengthM >= LEAST_LEG_STEPS * this.finestStepM && changeMps < STEADY_PART * speedMps;
    return isSteady ? speedMps : 0;
  }
}
