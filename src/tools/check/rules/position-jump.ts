import { error } from '../finding.js';
import { distanceM, type Position } from '../../../health/sources/geometry.js';
import { positionIn, Reach } from '../motion.js';
import { type Moment, Rule, type Sighting, streamKey } from '../rule.js';

const JUMP = error('position-jump', 'The position jumps');

/** A fix may step this far when its satellites or corrections change. */
const NOISE_M = 30;

function positionText({ latitudeDeg, longitudeDeg }: Position): string {
  return `${latitudeDeg.toFixed(6)}, ${longitudeDeg.toFixed(6)}`;
}

/** A position lies further from the one before than the source can have moved. */
export class PositionJumpRule extends Rule {
  private readonly reach = new Reach();
  private readonly latest = new Map<number, { readonly position: Position | null; readonly seen: Moment }>();

  observe(seen: Sighting): void {
    this.reach.observe(seen);
    const position = positionIn(seen);
    if (position === undefined) return;
    const before = this.latest.get(streamKey(seen));
    this.latest.set(streamKey(seen), { position, seen });
    if (position === null || !before?.position) return;
    const movedM = distanceM(before.position, position);
    if (movedM <= NOISE_M + this.reach.metresBetween(seen.src, before.seen, seen)) return;
    this.report(
      JUMP,
      seen,
      `${movedM.toFixed(0)} m, from ${positionText(before.position)} to ${positionText(position)}`,
    );
  }
}
