import type { ReceiverPort } from '../../src/receiver/port.js';
import type { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import type { Timed } from '../../src/support/timed.js';
import { BOOT_MS, wireMs } from './allowances.js';
import { damaged } from './damage.js';
import { DelayQueue } from './delay-queue.js';
import type { LineFault, LineMessage } from './line-fault.js';

/** A converter puts the receiver's port on TCP, and so hides its rate from the bridge. */
export const LINK_KINDS = ['serial', 'converter'] as const;
export type LinkKind = (typeof LINK_KINDS)[number];

export const portOf = (link: LinkKind, baud: number): ReceiverPort => ({
  writable: true,
  serial: link === 'serial' ? { baud, baudWasGiven: true } : null,
});

interface Ends {
  readonly now: () => number;
  readonly receiver: () => SimulatedReceiver;
  readonly toBridge: (bytes: Uint8Array) => void;
}

const [DOLLAR, PROMPT] = [0x24, 0x3e];
const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
const bytesOf = (text: string): Uint8Array => Buffer.from(text, 'latin1');
const linesOf = (bytes: Uint8Array): string[] => textOf(bytes).split(/(?<=\n)/);

/** The way between the bridge and a simulated receiver with `serialTiming`. It is perfect until it is given a fault. */
export class ImperfectLine implements Timed {
  /** Sees each command and reply as it was sent, and chooses its fate. */
  onMessage: (message: LineMessage) => LineFault | null = () => null;
  /** The same for each sentence or block of data. */
  onData: ((length: number) => LineFault | null) | null = null;
  replyBytes = 0;

  private readonly inward = new DelayQueue((bytes) => this.ends.receiver().write(bytes, this.ends.now()));
  private readonly outward = new DelayQueue((bytes) => this.ends.toBridge(bytes));
  private readonly lateReplies = new DelayQueue((bytes) => this.carryOut(bytes));
  private readonly echoes = new DelayQueue((bytes) => this.carryOut(bytes));
  private readonly queues = [this.inward, this.outward, this.lateReplies, this.echoes];
  private stalledUntilMs = -Infinity;
  private cutUntilMs = -Infinity;
  private drainsSlowly = false;
  private hidesBanner = false;
  private faultEndMs = -Infinity;

  constructor(private readonly ends: Ends) {}

  /** When the last fault is over, with all that it held up. It moves on while a backlog drains. */
  get soundAtMs(): number {
    return this.faultEndMs;
  }

  fromBridge(bytes: Uint8Array): void {
    // Corrections are no part of the dialogue.
    if (bytes[0] !== DOLLAR && bytes.length > 0 && !/^\s*\$/.test(textOf(bytes.subarray(0, 4))))
      return this.carryIn(bytes);
    for (const text of linesOf(bytes)) {
      const fault = this.onMessage({ kind: 'command', text, atMs: this.ends.now() });
      if (fault !== null) this.inflict(fault);
      this.carryIn(bytesOf(fault !== null && 'at' in fault ? damaged(text, fault.kind, fault.at) : text));
    }
  }

  fromReceiver(bytes: Uint8Array): void {
    if (bytes[0] !== DOLLAR || bytes[1] !== PROMPT) return this.passData(bytes);
    this.replyBytes += bytes.length;
    for (const text of linesOf(bytes)) {
      if (this.hidesBanner && text.startsWith('$>STARTED')) continue;
      const nowMs = this.ends.now();
      const fault = this.onMessage({ kind: 'reply', text, atMs: nowMs });
      if (fault !== null) this.inflict(fault);
      const line = bytesOf(fault !== null && 'at' in fault ? damaged(text, fault.kind, fault.at) : text);
      this.lateReplies.push(line, nowMs + (fault?.kind === 'late' ? fault.ms : 0), nowMs);
      if (fault?.kind === 'double') this.echoes.push(line, nowMs + fault.ms, nowMs);
      if (fault?.kind === 'reboot') return;
    }
  }

  /** Begins a fault now. One that needs a message does nothing without it. */
  inflict(fault: LineFault): void {
    const nowMs = this.ends.now();
    const endMs = nowMs + ('ms' in fault ? fault.ms : fault.kind === 'reboot' ? BOOT_MS : 0);
    this.faultEndMs = Math.max(this.faultEndMs, endMs);
    if (fault.kind === 'cut') this.cutUntilMs = Math.max(this.cutUntilMs, endMs);
    else if (fault.kind === 'foreign') this.ends.receiver().write(bytesOf(`$${fault.text}\r\n`), nowMs);
    else if (fault.kind === 'reboot') {
      this.hidesBanner = !fault.banner;
      this.ends.receiver().reboot(nowMs);
    } else if (fault.kind === 'stall' || fault.kind === 'backlog') {
      this.stalledUntilMs = Math.max(this.stalledUntilMs, endMs);
      this.drainsSlowly = fault.kind === 'backlog';
    }
  }

  nextDueMs(): number {
    const { inward, outward, lateReplies, echoes } = this;
    return Math.min(inward.nextDueMs(), outward.nextDueMs(), lateReplies.nextDueMs(), echoes.nextDueMs());
  }

  advance(nowMs: number): void {
    for (const queue of this.queues) queue.advance(nowMs);
  }

  private passData(bytes: Uint8Array): void {
    const fault = this.onData?.(bytes.length) ?? null;
    if (fault === null) return this.carryOut(bytes);
    this.inflict(fault);
    this.carryOut('at' in fault ? bytesOf(damaged(textOf(bytes), fault.kind, fault.at)) : bytes);
  }

  private carryIn(bytes: Uint8Array): void {
    const nowMs = this.ends.now();
    if (nowMs >= this.cutUntilMs) this.inward.push(bytes, this.stalledUntilMs, nowMs);
  }

  private carryOut(bytes: Uint8Array): void {
    const nowMs = this.ends.now();
    if (nowMs < this.cutUntilMs) return;
    const heldUntilMs = Math.max(this.stalledUntilMs, this.outward.emptyAtMs);
    if (heldUntilMs <= nowMs) return this.outward.push(bytes, nowMs, nowMs);
    // A host at the wrong rate makes more bytes of a message, or fewer, in the same time.
    const { hostBaud, baud } = this.ends.receiver();
    const dueMs = heldUntilMs + (this.drainsSlowly ? wireMs(bytes.length, hostBaud ?? baud) : 0);
    this.faultEndMs = Math.max(this.faultEndMs, dueMs);
    this.outward.push(bytes, dueMs, nowMs);
  }
}
