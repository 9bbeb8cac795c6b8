// What the page, the command line and the log say of a remembered setting.

export const STATE_WORDS = {
  confirmed: 'in force',
  checking: 'being checked',
  unconfirmed: 'sent, but cannot be read back',
  conflict: 'in conflict',
  absent: 'waiting for its receiver',
};

/** Part of a `RememberedSetting`. Importing that would have the session checked against the page's older library. */
export interface Standing {
  readonly serialNumber: string | null;
  readonly key: string;
  readonly isSaved: boolean;
  readonly state: keyof typeof STATE_WORDS;
}

export function receiverText({ serialNumber }: Standing): string {
  return serialNumber ? `receiver ${serialNumber}` : 'a receiver of unknown serial number';
}

/** What follows from forgetting it. */
export function forgettingText({ key, isSaved, state }: Standing): string {
  const left = 'The receiver is left as it is';
  if (state === 'conflict')
    return `${left}, so its own value counts. Unless that was saved in it, it is lost at the next power cut.`;
  const harm = key.endsWith('BIAS')
    ? ' If the mounting needs this bias, heading or attitude is then wrong.'
    : '';
  return isSaved
    ? `${left}, and has this setting saved.`
    : `${left}. This setting is not saved in it, so it is lost at the next power cut.${harm}`;
}
