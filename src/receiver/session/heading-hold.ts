import type { Notice } from '../../support/notice.js';

/** Why heading and attitude are "not available" although the receiver may send them. */
export interface HeadingHold {
  /** `unconfirmed`: the receiver answers, but has not shown that it holds the settings. */
  readonly cause: 'confirming' | 'unanswered' | 'unconfirmed';
  /** The commands that are waited for. */
  readonly settings: readonly string[];
}

export function explainHold({ cause, settings }: HeadingHold): string {
  const waiting = `Heading and attitude are withheld until the receiver confirms ${settings.join(', ')}.`;
  if (cause === 'confirming') return waiting;
  return cause === 'unanswered'
    ? `${waiting} It does not answer: check the wire to its input. If this receiver needs no such setting, run with --passive.`
    : `${waiting} It answers, but does not: set the value again.`;
}

export function describeHold(hold: HeadingHold | null): Notice {
  return {
    level: hold === null || hold.cause === 'confirming' ? 'info' : 'warning',
    topic: 'heading settings',
    text: hold === null ? 'Heading and attitude are no longer withheld.' : explainHold(hold),
  };
}

export function describePassiveRisk(settings: readonly string[]): Notice {
  return {
    level: 'warning',
    topic: 'heading settings',
    text: `Nothing may be written to the receiver, so ${settings.join(', ')} cannot be put back. Unless the receiver has it saved, heading or attitude is wrong.`,
  };
}
