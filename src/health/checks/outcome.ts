import type { Condition } from '../condition.js';

/** What `doctor` looks at. These names are in its JSON, and never change. */
export type Check =
  | 'module'
  | 'port'
  | 'port-name'
  | 'receiver'
  | 'baud'
  | 'messages'
  | 'pgns'
  | 'bus'
  | 'interface'
  | 'settings'
  | 'bitrate'
  | 'state'
  | 'restart-ms'
  | 'queue-length'
  | 'queue-discipline'
  | 'error-counters'
  | 'traffic'
  | 'sending';

export interface Outcome {
  readonly check: Check;
  /** What is wrong, or else a sentence about what was seen to be well. */
  readonly found: Condition | string;
}
