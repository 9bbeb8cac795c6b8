import type { Check, Outcome } from '../../health/checks/outcome.js';
import type { Severity } from '../../health/condition.js';

/** One line of the report, and one entry of its JSON. */
export interface Finding {
  readonly check: Check;
  /** The module, port, address or interface. */
  readonly subject: string;
  /** `failed` keeps the bridge from working; `warning` may trouble it later. */
  readonly status: 'ok' | 'warning' | 'failed';
  /** That of the condition; null where all is well. */
  readonly code: string | null;
  readonly text: string;
  readonly cure: string | null;
}

const STATUSES: Record<Severity, Finding['status']> = { fault: 'failed', warning: 'warning', note: 'ok' };

export function about(subject: string, outcomes: readonly Outcome[]): Finding[] {
  return outcomes.map(({ check, found }) =>
    typeof found === 'string'
      ? { subject, check, status: 'ok', code: null, text: found, cure: null }
      : {
          subject,
          check,
          status: STATUSES[found.severity],
          code: found.code,
          text: found.cause,
          cure: found.cure,
        },
  );
}

export const hasFailure = (findings: readonly Finding[]): boolean =>
  findings.some(({ status }) => status === 'failed');
