import { DEFAULT_CONFIG } from '../../src/bridge/config/config.js';

// What the judges allow, worked out from the line and from what the docs promise. The session's own
// arithmetic is not imported, so that a mistake there cannot excuse itself.

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
export const wireMs = (bytes: number, baud: number): number => (bytes * BITS_PER_BYTE * 1000) / baud;

export const FACTORY_BAUD = 19_200;
export const STALE_MS = DEFAULT_CONFIG.navigation.staleAfterMs;
/** The receiver measures on whole multiples of this. */
export const EPOCH_MS = 100;
/** The simulated receiver's silence after a power cut, and what its port holds back. */
export const BOOT_MS = 2000;
const TRANSMIT_BUFFER_BYTES = 8192;
/** The promise: full rates are back so long after the last fault. */
export const RECOVERY_MS = 10_000;
/** Rates are counted over one period of the slowest output, the satellites. */
export const RATE_WINDOW_MS = 5000;

/** `$JSHOW` with every output on: 32 lines of up to 26 bytes. */
const LONGEST_REPLY_BYTES = 32 * 26;
/** The plan leaves this share of the port to replies. */
const REPLY_SHARE = 0.1;

/** The longest that the plan lets data wait for the burst of each whole second. */
const burstMs = (baud: number): number => (baud >= 115_200 ? 150 : 350);

/** Data waits for a burst and for one long reply, since only one command is out at a time. */
export const longestGapMs = (baud: number): number => burstMs(baud) + wireMs(LONGEST_REPLY_BYTES, baud);

/** The stale limit, and the delay that cannot be seen: a heading has no time, so it may wait a burst, and only the next epoch tells. */
export const OLDEST_MS = STALE_MS + burstMs(FACTORY_BAUD) + EPOCH_MS;

/**
 * How many messages of one kind may be missing from a window with nothing wrong: one at its edge, one epoch in
 * each second, since the burst grows and shrinks with the sky, and those that a reply holds up. These arrive
 * together and only the newest goes out, for the reply's time and as long again.
 */
export function missableMessages(usualCount: number, replyBytes: number, baud: number): number {
  const heldMs = Math.min(wireMs(replyBytes, baud), REPLY_SHARE * RATE_WINDOW_MS);
  return (
    1 + Math.ceil(usualCount * (EPOCH_MS / 1000)) + Math.ceil((usualCount * 2 * heldMs) / RATE_WINDOW_MS)
  );
}

/** The documented waits: for a reply, for a message before the search for the baud rate, and so on. */
const lostReplyMs = (baud: number): number => 1000 + wireMs(500, baud);
const SLOWEST_SAVED_OUTPUT_MS = 1000;
const ASKS_THE_DEAF_EVERY_MS = 10_000;
const SILENCE_BEFORE_SEARCH_MS = 7000;
const SEARCH_ROUND_MS = 8000;
const OVERLOAD_NOTICED_MS = 5000;

/** How long position and heading may take to return, from the end of each kind of fault. */
export const RESUME_MS = {
  /** A question may have been lost just before; then the next position is due, and waits its turn. */
  outage: (baud: number): number => lostReplyMs(baud) + SLOWEST_SAVED_OUTPUT_MS + longestGapMs(baud),
  /** The next question is heard, and from then on it is an outage. */
  deafness: (baud: number): number => ASKS_THE_DEAF_EVERY_MS + RESUME_MS.outage(baud),
  newReceiver: (): number => BOOT_MS + RECOVERY_MS,
  newBaud: (): number => SILENCE_BEFORE_SEARCH_MS + SEARCH_ROUND_MS + RECOVERY_MS,
  /** The outputs are read twice and then slowed, each behind a full buffer, which then drains through half the port. */
  overload: (baud: number): number =>
    OVERLOAD_NOTICED_MS + (3 + 2) * wireMs(TRANSMIT_BUFFER_BYTES, baud) + RECOVERY_MS,
};
