import type { BreakCause, BrokenMessage } from '../../../n2k/broken-message.js';
import { error } from '../finding.js';
import { type Moment, Rule, type Sighting, streamKey } from '../rule.js';

const BROKEN = error('broken-packet', 'A message of several frames is broken');

const CAUSES: Record<Exclude<BreakCause, 'input-ended'>, string> = {
  'missing-start': 'its first frame is missing',
  'missing-frame': 'a frame is missing or out of order',
  'bad-length': 'its length is wrong',
  restarted: 'the next one began before it was complete',
  'timed-out': 'its last frames never came',
  aborted: 'the transfer was aborted',
  'table-full': 'too many messages were unfinished at once',
};

/** A stretch of a log may begin and end in the middle of a message; this is how long one can take. */
const LONGEST_MESSAGE_MS = { 'fast-packet': 250, transport: 2500 } as const;
const MAX_EARLY_STREAMS = 1000;

/** A fast packet or an ISO transport transfer did not arrive whole. */
export class BrokenPacketRule extends Rule {
  private startMs: number | undefined;
  /** Those seen while the start could still explain missing frames. */
  private readonly earlyStreams = new Set<number>();

  observe(seen: Sighting): void {
    if (this.isEarly(seen, 'transport')) this.earlyStreams.add(streamKey(seen));
  }

  observeBroken(broken: BrokenMessage, moment: Moment): void {
    const lacksAnEnd = broken.cause === 'missing-start' || broken.cause === 'timed-out';
    const isCutByStart =
      lacksAnEnd && this.isEarly(moment, broken.carrier) && !this.earlyStreams.has(streamKey(broken));
    if (isCutByStart || broken.cause === 'input-ended') return;
    this.report(BROKEN, { ...broken, ...moment }, CAUSES[broken.cause]);
  }

  private isEarly({ nowMs }: Moment, carrier: BrokenMessage['carrier']): boolean {
    this.startMs ??= nowMs;
    return nowMs - this.startMs <= LONGEST_MESSAGE_MS[carrier] && this.earlyStreams.size < MAX_EARLY_STREAMS;
  }
}
