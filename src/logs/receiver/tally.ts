import { isFault, type Discard, type DiscardCause } from '../../receiver/framing/discard.js';
import type { ReceiverMessage } from '../../receiver/message.js';
import { CauseTally } from '../input/cause-tally.js';

const MOST_UNKNOWN_NAMES = 20;

/** What a receiver log held, in bounded memory. */
export class ReceiverTally {
  /** Decoded messages by type. */
  readonly decoded = new Map<string, { count: number }>();
  /** Sound messages with no layout, by name. Past a limit, new names count as "others". */
  readonly unknown = new Map<string, { count: number }>();
  readonly discards = new CauseTally<DiscardCause, Discard>();
  readonly discardedBytes: Partial<Record<DiscardCause, number>> = {};
  /** Messages that show this to be a receiver's log. Noise can mimic a short unknown sentence or a bare reply. */
  usableCount = 0;
  faultCount = 0;

  addMessage(message: ReceiverMessage): void {
    if (message.type === 'unknown-sentence') {
      this.addUnknown(message.address);
      if (message.address.length > 3 && message.text !== message.address) this.usableCount++;
      return;
    }
    if (message.type !== 'reply' || message.text.length > 3) this.usableCount++;
    if (message.type === 'unknown-block') this.addUnknown(`Bin${message.id}`);
    else increment(this.decoded, message.type);
  }

  addDiscard(discard: Discard): void {
    if (isFault(discard.cause)) this.faultCount++;
    this.discards.add(discard.cause, discard);
    this.discardedBytes[discard.cause] = (this.discardedBytes[discard.cause] ?? 0) + discard.length;
  }

  private addUnknown(name: string): void {
    increment(
      this.unknown,
      this.unknown.has(name) || this.unknown.size < MOST_UNKNOWN_NAMES ? name : 'others',
    );
  }
}

function increment(counts: Map<string, { count: number }>, name: string): void {
  const entry = counts.get(name);
  if (entry === undefined) counts.set(name, { count: 1 });
  else entry.count++;
}
