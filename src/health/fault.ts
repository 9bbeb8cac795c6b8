import type { Condition, StageName } from './condition.js';
import { BUS } from './subjects/bus.js';
import { RECEIVER } from './subjects/receiver.js';

/** Why a link cannot be opened or used, in words for a user. */
export interface Fault {
  readonly problem: string;
  readonly cure: string;
  /** Where the catalogue knows this fault by a code of its own. */
  readonly condition?: Condition;
}

export const faultFrom = (condition: Condition): Fault => ({
  problem: condition.cause,
  cure: condition.cure,
  condition,
});

/** A serial port may serve the receiver or the bus, so only its user knows the stage. */
export function linkCondition(
  stage: Extract<StageName, 'receiver' | 'bus'>,
  fault: Partial<Fault>,
): Condition {
  const general = (stage === 'bus' ? BUS : RECEIVER).linkDown();
  const { problem = general.cause, cure = general.cure, condition = general } = fault;
  return { ...condition, stage, cause: problem, cure };
}
