import type { OutputContext } from './context.js';
import { antennaOffset } from './settings.js';

/** What the configuration asks of the data and the receiver does not make possible. Plain facts. */
export interface Shortfalls {
  /** Without heading, position, course and speed are the antenna's own; without rate of turn, course and speed are. */
  readonly antennaLacks: 'heading' | 'rate-of-turn' | null;
  /** A true heading is there, and cannot be made magnetic as `heading_reference` asks. */
  readonly lacksVariation: boolean;
}

export function shortfallsOf(context: OutputContext, nowMs: number): Shortfalls {
  const { nav, settings } = context;
  const hasHeading = nav.headingRad.at(nowMs) !== null;
  const isMoved = antennaOffset(settings) !== null && nav.position.at(nowMs) !== null;
  const lacksTurn = nav.velocity.at(nowMs) !== null && nav.rateOfTurnRadPerSecond.at(nowMs) === null;
  const lacking = hasHeading ? (lacksTurn ? 'rate-of-turn' : null) : 'heading';
  return {
    antennaLacks: isMoved ? lacking : null,
    lacksVariation:
      settings.headingReference === 'magnetic' && hasHeading && context.magneticHeading(nowMs) === null,
  };
}
