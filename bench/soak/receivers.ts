import { MODEL_NAMES } from '../../src/sim/receiver/models.js';
import { type SimulationOptions, UNKNOWN_REPLIES } from '../../src/sim/receiver/options.js';

export type ReceiverKind = Pick<SimulationOptions, 'model' | 'unknownReply'>;

/** Every model with every answer to an unknown command. */
export const RECEIVER_KINDS: readonly ReceiverKind[] = MODEL_NAMES.flatMap((model) =>
  UNKNOWN_REPLIES.map((unknownReply) => ({ model, unknownReply })),
);
