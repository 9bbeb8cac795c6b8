import { headingPgn, isValue } from '../../../../pgn/index.js';
import { RAD_PER_DEG } from '../../../support/units.js';
import { error } from '../finding.js';
import { turnRad } from '../../../health/sources/geometry.js';
import { longestSecondsBetween } from '../motion.js';
import { type Moment, Rule, type Sighting } from '../rule.js';
import { valuesOf } from '../values-of.js';

const JUMP = error('heading-jump', 'The heading jumps');

const FASTEST_TURN_DEG_PER_SECOND = 60;

/** A heading changes faster than a boat can turn. */
export class HeadingJumpRule extends Rule {
  private readonly latest = new Map<string, { readonly headingRad: number | null; readonly seen: Moment }>();

  observe(seen: Sighting): void {
    if (seen.pgn !== headingPgn.pgn) return;
    const { headingRad, reference } = valuesOf(headingPgn, seen.data);
    // A compass may send true and magnetic heading in turn.
    const key = `${seen.src} ${reference}`;
    const before = this.latest.get(key);
    this.latest.set(key, { headingRad, seen });
    if (!isValue(headingRad) || !isValue(before?.headingRad)) return;
    const turnDeg = turnRad(before.headingRad, headingRad) / RAD_PER_DEG;
    if (turnDeg <= FASTEST_TURN_DEG_PER_SECOND * longestSecondsBetween(before.seen, seen)) return;
    const [from, to] = [before.headingRad, headingRad].map((rad) => (rad / RAD_PER_DEG).toFixed(1));
    this.report(JUMP, seen, `from ${from}° to ${to}°`);
  }
}
