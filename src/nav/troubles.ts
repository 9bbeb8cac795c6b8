import type { NavigationState } from './state.js';

/** What is wrong with the receiver's data, beyond its absence. Plain facts: they say nothing of severity or cure. */
export interface NavigationTroubles {
  /** The receiver repeats an old position, which therefore counts as lost. */
  readonly isFixFrozen: boolean;
  readonly isHeadingFrozen: boolean;
  /** How late the data arrives, while all of it is refused for that. */
  readonly lateByMs: number | null;
  /** The receiver says that its position is not measured. */
  readonly pretence: 'manual' | 'simulated' | null;
  /** Whether such a position goes out all the same. */
  readonly isPretenceAccepted: boolean;
  readonly isDeadReckoned: boolean;
  /** The gyro carries the heading. */
  readonly isCoasting: boolean;
}

export function troublesOf(nav: NavigationState, nowMs: number): NavigationTroubles {
  const { lateness } = nav;
  const lateByMs = lateness !== null && nowMs < lateness.untilMs ? lateness.byMs : null;
  return {
    isFixFrozen: nav.position.isFrozen(nowMs),
    isHeadingFrozen: nav.headingRad.isFrozen(nowMs) && nav.headingHold === 'none',
    lateByMs,
    pretence: nav.pretence.at(nowMs),
    isPretenceAccepted: nav.acceptsSimulated,
    isDeadReckoned: nav.fixKind.at(nowMs) === 'deadReckoning',
    isCoasting: nav.isCoasting.at(nowMs) === true && nav.headingRad.at(nowMs) !== null,
  };
}
