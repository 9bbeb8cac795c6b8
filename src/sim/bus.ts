import type { Timed } from '../support/timed.js';
import type { CanFrame } from '../n2k/frame.js';

/** A full extended frame with typical bit stuffing, at 250 kbit/s. */
const FRAME_TIME_MS = 135 / 250;
/** What Linux gives a CAN interface by default. */
const PACED_QUEUE_FRAMES = 10;
const UNPACED_QUEUE_FRAMES = 4096;

interface VirtualBusOptions {
  now(): number;
  /** Frames take their time on the wire, the lowest identifier goes first, and each port queues only 10. */
  readonly paced?: boolean;
  /** A frame was queued, so `nextDueMs()` may have come forward. */
  onActivity?(): void;
}

export interface VirtualPort {
  /** False when the port's queue is full. */
  readonly send: (frame: CanFrame) => boolean;
  detach(): void;
}

interface Attachment {
  readonly queue: { readonly frame: CanFrame; readonly order: number }[];
  readonly onFrame: (frame: CanFrame, nowMs: number) => void;
}

/** A CAN bus in memory. A frame reaches every other port from `advance`, never from inside `send`. */
export class VirtualBus implements Timed {
  /** While false nothing is delivered and the queues fill, as on a backbone without power. */
  powered = true;
  private attachments: readonly Attachment[] = [];
  private queued = 0;
  private accepted = 0;
  private deliveryMs = 0;

  constructor(private readonly options: VirtualBusOptions) {}

  attach(onFrame: (frame: CanFrame, nowMs: number) => void): VirtualPort {
    const attachment: Attachment = { queue: [], onFrame };
    this.attachments = [...this.attachments, attachment];
    let attached = true;
    return {
      send: (frame) => attached && this.enqueue(attachment, frame),
      detach: (): void => {
        attached = false;
        this.queued -= attachment.queue.splice(0).length;
        this.attachments = this.attachments.filter((other) => other !== attachment);
      },
    };
  }

  nextDueMs(): number {
    return this.queued > 0 && this.powered ? this.deliveryMs : Infinity;
  }

  advance(nowMs: number): void {
    while (this.nextDueMs() <= nowMs) {
      const sender = this.arbitrate();
      const { frame } = sender.queue.shift()!;
      this.queued--;
      this.deliveryMs += this.frameTimeMs();
      for (const attachment of this.attachments) if (attachment !== sender) attachment.onFrame(frame, nowMs);
    }
  }

  private frameTimeMs(): number {
    return this.options.paced ? FRAME_TIME_MS : 0;
  }

  private enqueue({ queue }: Attachment, frame: CanFrame): boolean {
    const limit = this.options.paced || !this.powered ? PACED_QUEUE_FRAMES : UNPACED_QUEUE_FRAMES;
    if (queue.length >= limit) return false;
    if (this.queued++ === 0) this.deliveryMs = this.options.now() + this.frameTimeMs();
    queue.push({ frame, order: this.accepted++ });
    this.options.onActivity?.();
    return true;
  }

  private arbitrate(): Attachment {
    let winner = this.attachments[0]!;
    let winningRank = Infinity;
    for (const attachment of this.attachments) {
      const head = attachment.queue[0];
      if (head === undefined) continue;
      const rank = this.options.paced ? head.frame.id : head.order;
      if (rank < winningRank) [winner, winningRank] = [attachment, rank];
    }
    return winner;
  }
}
