import type { Feed } from '../output/output.js';

/** How one kind of sentence is made. Its payload is whole lines: several for GSA and GSV. */
export interface Sentence extends Feed<readonly string[]> {
  readonly usualHz: number;
  /** What a slow port must have room for, each time that it is sent. */
  readonly bytes: number;
}
