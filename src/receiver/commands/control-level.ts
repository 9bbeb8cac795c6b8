/** How much the bus may change, from least to most. */
export const CONTROL_LEVELS = ['off', 'standard', 'tuning', 'all'] as const;

export type ControlLevel = (typeof CONTROL_LEVELS)[number];

/** Whether something that needs one level may be done where another is granted. `off` permits nothing. */
export function permits(granted: ControlLevel, needed: ControlLevel): boolean {
  return granted !== 'off' && CONTROL_LEVELS.indexOf(granted) >= CONTROL_LEVELS.indexOf(needed);
}
