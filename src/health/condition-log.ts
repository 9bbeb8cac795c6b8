import type { Notice, Notify } from '../support/notice.js';
import { KINDS_BY_CODE } from './catalogue.js';
import { adviceOf, type Condition, type LogRule, type Severity } from './condition.js';

const LEVELS: Record<Severity, Notice['level']> = { fault: 'error', warning: 'warning', note: 'info' };

interface Spell {
  readonly rule: LogRule;
  readonly sinceMs: number;
  seenMs: number;
  isTold: boolean;
}

const keyOf = ({ code, severity, about = '' }: Condition): string => `${code} ${severity} ${about}`;

/** Gives the log one line when a condition begins, and one when it ends. */
export class ConditionLog {
  private readonly spells = new Map<string, Spell>();

  constructor(private readonly notify: Notify) {}

  follow(conditions: readonly Condition[], nowMs: number): void {
    const begun = conditions.flatMap((condition) => this.see(condition, nowMs) ?? []);
    for (const [key, { rule, seenMs, isTold }] of this.spells) {
      if (nowMs - seenMs <= (isTold ? (rule.lingerMs ?? 0) : 0)) continue;
      this.spells.delete(key);
      // One that gives way to another of its topic has not been cured.
      if (isTold && rule.ended !== undefined && !this.hasTopic(rule.topic))
        this.notify({ level: 'info', topic: rule.topic, text: rule.ended });
    }
    for (const notice of begun) this.notify(notice);
  }

  /** The condition's line, if that is due now. */
  private see(condition: Condition, nowMs: number): Notice | null {
    const rule = KINDS_BY_CODE.get(condition.code)?.log ?? null;
    if (rule === null) return null;
    const key = keyOf(condition);
    const spell = this.spells.get(key) ?? { rule, sinceMs: nowMs, seenMs: nowMs, isTold: false };
    this.spells.set(key, spell);
    spell.seenMs = nowMs;
    if (spell.isTold || nowMs - spell.sinceMs < (rule.afterMs ?? 0)) return null;
    spell.isTold = true;
    const text = `[${condition.code}] ${adviceOf(condition)}`;
    return { level: LEVELS[condition.severity], topic: rule.topic, text };
  }

  private hasTopic(topic: string): boolean {
    return [...this.spells.values()].some(({ rule }) => rule.topic === topic);
  }
}
