/** Why heading and attitude are "not available" although the receiver may send them. */
export interface HeadingHold {
  /** `unconfirmed`: the receiver answers, but has not shown that it holds the settings. */
  readonly cause: 'confirming' | 'unanswered' | 'unconfirmed';
  /** The commands that are waited for. */
  readonly settings: readonly string[];
}
