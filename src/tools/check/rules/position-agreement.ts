import { FixMethod, gnssPositionPgn, positionRapidPgn } from '../../../../pgn/index.js';
import { error } from '../finding.js';
import { distanceM } from '../../../health/sources/geometry.js';
import { positionIn, Reach } from '../motion.js';
import { Rule, type Sighting } from '../rule.js';
import { valuesOf } from '../values-of.js';

const APART = error('position-agreement', '129025 and 129029 give different positions');
const WITHOUT_FIX = error('position-agreement', '129025 gives a position while 129029 says there is no fix');

/** One of the two may be filtered more than the other. */
const NOISE_M = 10;
const MAX_AGE_MS = 2000;
/** The two PGNs need not learn of a lost or regained fix at the same moment. */
const NO_FIX_MESSAGES_ALLOWED = 3;

/** Plotters read 129025 and radios read 129029, so one source must say the same in both. */
export class PositionAgreementRule extends Rule {
  private readonly reach = new Reach();
  private readonly latestRapid = new Map<number, Sighting>();
  private readonly noFixRuns = new Map<number, number>();

  observe(seen: Sighting): void {
    this.reach.observe(seen);
    if (seen.pgn === positionRapidPgn.pgn) this.latestRapid.set(seen.src, seen);
    if (seen.pgn !== gnssPositionPgn.pgn) return;
    const rapid = this.latestRapid.get(seen.src);
    this.latestRapid.delete(seen.src);
    if (rapid === undefined || seen.nowMs - rapid.nowMs > MAX_AGE_MS) return;
    const rapidPosition = positionIn(rapid);
    const contradicts = rapidPosition && valuesOf(gnssPositionPgn, seen.data).method === FixMethod.noFix;
    const run = contradicts ? (this.noFixRuns.get(seen.src) ?? 0) + 1 : 0;
    this.noFixRuns.set(seen.src, run);
    if (run === NO_FIX_MESSAGES_ALLOWED + 1) this.report(WITHOUT_FIX, seen, `${run} times in a row`);
    const position = positionIn(seen);
    if (!rapidPosition || !position) return;
    const apartM = distanceM(rapidPosition, position);
    if (apartM > NOISE_M + this.reach.metresBetween(seen.src, rapid, seen)) {
      this.report(APART, seen, `${apartM.toFixed(0)} m apart`);
    }
  }
}
