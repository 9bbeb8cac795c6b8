import type { Condition } from '../condition.js';
import type { NavigationFacts, RaisedAlert } from '../facts.js';
import type { AlertRule } from './rules.js';

/** How long all must be well for a start to count as over, and for an alert to end. */
const STARTED_MS = 3000;
const CLEARED_MS = 5000;
const SILENCE_MS = 30_000;
/** The three highest codes of a byte are not numbers to most displays. */
const OCCURRENCES = 252;

export type AlertStateName = 'normal' | RaisedAlert['state'];

/** The life of one kind of alert: debounced on the way in and on the way out. */
export class Alert {
  state: AlertStateName = 'normal';
  /** Counts the times that it was raised, so that a late answer to one does not settle the next. */
  occurrence = 0;
  text = '';
  /** The NAME of whoever acknowledged or silenced it. */
  answeredBy: string | null = null;
  private isStarting = true;
  private wrongSinceMs = Infinity;
  private clearSinceMs = Infinity;
  private wellSinceMs = Infinity;
  private silentUntilMs = Infinity;

  constructor(
    readonly rule: AlertRule,
    private startMs: number,
  ) {}

  /** The boat has been switched on, and the receiver may have been too. */
  startOver(nowMs: number): void {
    this.startMs = nowMs;
    this.isStarting = true;
    this.wrongSinceMs = this.wellSinceMs = Infinity;
    this.state = 'normal';
  }

  follow(conditions: readonly Condition[], navigation: NavigationFacts, nowMs: number): void {
    const { codes, afterMs, start } = this.rule;
    const cause = conditions.find(({ code }) => codes.includes(code));
    const since = (holds: boolean, sinceMs: number): number => (holds ? Math.min(sinceMs, nowMs) : Infinity);
    this.wrongSinceMs = since(cause !== undefined, this.wrongSinceMs);
    this.clearSinceMs = since(cause === undefined, this.clearSinceMs);
    this.wellSinceMs = since(cause === undefined && start.isOver(navigation), this.wellSinceMs);
    if (nowMs - this.wellSinceMs >= STARTED_MS || nowMs - this.startMs >= start.longestMs)
      this.isStarting = false;

    if (this.state === 'normal') {
      if (this.isStarting || nowMs - this.wrongSinceMs < afterMs) return;
      this.occurrence = (this.occurrence % OCCURRENCES) + 1;
      this.activate();
    } else if (nowMs - this.clearSinceMs >= CLEARED_MS) {
      this.state = 'normal';
    } else if (this.state === 'silenced' && nowMs >= this.silentUntilMs) {
      this.activate();
    }
    this.text = cause?.summary ?? this.text;
  }

  acknowledge(by: string | null): void {
    if (this.state !== 'active' && this.state !== 'silenced') return;
    this.state = 'acknowledged';
    this.answeredBy = by;
  }

  silence(by: string | null, nowMs: number): void {
    if (this.state !== 'active') return;
    this.state = 'silenced';
    this.answeredBy = by;
    this.silentUntilMs = nowMs + SILENCE_MS;
  }

  private activate(): void {
    this.state = 'active';
    this.answeredBy = null;
  }
}
