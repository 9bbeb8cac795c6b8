/** Damage: something that the receiver sent may have been lost. */
export const FAULTS = {
  'bad-checksum': 'wrong checksum',
  'missing-checksum': 'checksum lost',
  'bad-value': 'impossible value',
  cut: 'cut short',
  'too-long': 'too long',
  noise: 'unreadable bytes',
} as const;

/** What rightly shares a port or a log with a receiver's messages. */
export const BYSTANDERS = {
  text: 'other text',
  ais: 'AIS',
  rtcm: 'RTCM 3',
  ubx: 'u-blox binary',
} as const;

export type Fault = keyof typeof FAULTS;
export type DiscardCause = Fault | keyof typeof BYSTANDERS;

/** A stretch of input that gave no message. */
export interface Discard {
  readonly cause: DiscardCause;
  /** Bytes before it in the stream. */
  readonly offset: number;
  /** From 1; line ends inside sound binary frames do not count. */
  readonly line: number;
  readonly length: number;
  /** Which message or value was at fault, where that is known. */
  readonly detail: string | null;
}

export function isFault(cause: DiscardCause): cause is Fault {
  return cause in FAULTS;
}
