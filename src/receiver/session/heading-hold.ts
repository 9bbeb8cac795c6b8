/** Why heading and attitude are "not available" although the receiver may send them. */
export interface HeadingHold {
  /** `unconfirmed`: the receiver answers, but has not shown that it holds the settings. */
  readonly cause: 'confirming' | 'unanswered' | 'unconfirmed';
  /** The commands that are waited for. */
  readonly settings: readonly string[];
}

/** A board that is upside down without knowing it may turn and heave the wrong way. */
export function awaitsBoardOrientation({ settings }: HeadingHold): boolean {
  return settings.some((text) => text.startsWith('$JATT,FLIPBRD'));
}
