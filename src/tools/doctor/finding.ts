import type { Fault } from '../../links/fault.js';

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
  | 'traffic';

/** One line of the report, and one entry of its JSON. */
export interface Finding {
  readonly check: Check;
  /** The module, port, address or interface. */
  readonly subject: string;
  /** `failed` keeps the bridge from working; `warning` may trouble it later. */
  readonly status: 'ok' | 'warning' | 'failed';
  readonly text: string;
  readonly cure: string | null;
}

export type Verdict = Omit<Finding, 'subject'>;

export const ok = (check: Check, text: string): Verdict => ({ check, status: 'ok', text, cure: null });

export const warning = (check: Check, { problem, cure }: Fault): Verdict => ({
  check,
  status: 'warning',
  text: problem,
  cure,
});

export const failed = (check: Check, fault: Fault): Verdict => ({
  ...warning(check, fault),
  status: 'failed',
});

export const about = (subject: string, verdicts: readonly Verdict[]): Finding[] =>
  verdicts.map((verdict) => ({ subject, ...verdict }));

export const hasFailure = (verdicts: readonly Verdict[]): boolean =>
  verdicts.some(({ status }) => status === 'failed');
