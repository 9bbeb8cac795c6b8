import type { FeedStatus } from '../receiver/session/correction-feed.js';

/** An age is Infinity for what has never happened. */
export interface CorrectionFacts extends Omit<FeedStatus, `${string}Ms`> {
  /** Without its account. */
  readonly source: string;
  readonly usableAgeMs: number;
  readonly lateAgeMs: number;
  readonly unreadableForMs: number;
  /** 0 while none reach the receiver. */
  readonly passingForMs: number;
  /** The receiver's fix, and its own word where it gives one, show that it uses them. */
  readonly isInUse: boolean;
}
