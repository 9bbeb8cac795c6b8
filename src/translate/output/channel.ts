import type { Epoch } from '../../nav/epoch.js';
import type { Quantity } from '../../nav/quantity.js';
import type { OutputContext } from './context.js';
import type { Feed } from './output.js';
import { Thinner } from './thinner.js';

/** The longest that a message waits for the rest of its epoch. */
const LONGEST_HOLD_MS = 250;
const LOST_INTERVAL_MS = 1000;
/** A measurement that has waited longer than this, for an address on the bus, is no longer news. */
const OLDEST_NEWS_MS = 1000;

export type ChannelState = 'no-data' | 'live' | 'lost';

const hasRefused = (quantity: Quantity<unknown>): boolean => quantity.hasRefused;

/** Decides when one PGN or sentence goes out. */
export abstract class Channel<Payload> {
  /** 0 is off. */
  intervalMs = 0;
  repeats = false;
  state: ChannelState = 'no-data';
  /** When `update` has work even if nothing arrives. */
  dueMs = Infinity;
  // Copied, because outputs come in many shapes, which makes each look at one slow.
  private readonly payloadOf: Feed<Payload>['payload'];
  private readonly isPossible: Feed<Payload>['isPossible'];
  private readonly onSent: Feed<Payload>['onSent'];
  private readonly triggers: readonly Quantity<unknown>[];
  private readonly companions: readonly Quantity<unknown>[];
  private readonly thinner = new Thinner();
  private lastSequence = -1;
  private sentMs = -Infinity;
  private heldSinceMs: number | null = null;

  constructor(
    private readonly feed: Feed<Payload>,
    private readonly context: OutputContext,
  ) {
    this.payloadOf = feed.payload;
    this.isPossible = feed.isPossible;
    this.onSent = feed.onSent;
    this.triggers = feed.triggers(context.nav);
    this.companions = [...this.triggers, ...(feed.companions?.(context.nav) ?? [])];
  }

  /** `mayHold` is false when no more of the epoch can come; `isFixMissed` when a fix should be there by now. */
  update(nowMs: number, mayHold: boolean, isFixMissed: boolean): void {
    this.dueMs = Infinity;
    if (this.intervalMs === 0) return;
    const trigger = this.trigger(nowMs);
    if (trigger === null) this.updateLost(nowMs, mayHold, isFixMissed);
    else this.updateLive(trigger, nowMs, mayHold);
  }

  /** Sends a measurement that is still unsent, before the next epoch replaces it. */
  release(nowMs: number): void {
    const trigger = this.intervalMs === 0 ? null : this.trigger(nowMs);
    if (trigger !== null) this.sendIfNew(trigger, nowMs, false);
  }

  setInterval(intervalMs: number): void {
    if (intervalMs !== this.intervalMs) this.thinner.restart();
    this.intervalMs = intervalMs;
  }

  /** Null when the receiver has never given this data. */
  payload(nowMs: number): Payload | null {
    const trigger = this.trigger(nowMs);
    if (trigger === null && this.isUnheardOf() && this.feed.reportsNoFix !== true) return null;
    return this.payloadOf(this.context, trigger?.epoch ?? null, nowMs);
  }

  arrivalIntervalMs(nowMs: number): number | null {
    const periodMs = Math.min(...this.triggers.map((trigger) => trigger.periodMs(nowMs)));
    return periodMs < Infinity ? periodMs : null;
  }

  /** Outside the schedule. False when the receiver has never given this data. */
  sendNow(nowMs: number): boolean {
    const data = this.payload(nowMs);
    if (data === null) return false;
    this.deliver(data, nowMs);
    this.onSent?.(this.context, this.trigger(nowMs)?.epoch ?? null, nowMs);
    return true;
  }

  protected abstract deliver(data: Payload, nowMs: number): void;

  private isUnheardOf(): boolean {
    // A PGN that only goes along with other data, as variation does with heading, is not lost with it.
    return this.state === 'no-data' && (this.isPossible !== undefined || !this.triggers.some(hasRefused));
  }

  private trigger(nowMs: number): Quantity<unknown> | null {
    const { triggers } = this;
    for (let index = 0; index < triggers.length; index++) {
      const quantity = triggers[index]!;
      if (quantity.at(nowMs) === null) continue;
      if (this.isPossible?.(this.context, nowMs) !== false) return quantity;
      // An epoch that could not be sent when it came is not sent later.
      this.lastSequence = Math.max(this.lastSequence, (quantity.epoch as Epoch).sequence);
      break;
    }
    return null;
  }

  private updateLive(trigger: Quantity<unknown>, nowMs: number, mayHold: boolean): void {
    this.dueMs = trigger.expiresMs;
    this.sendIfNew(trigger, nowMs, mayHold);
    const isGap = this.repeats && this.state === 'live' && this.heldSinceMs === null;
    if (isGap) this.sendEvery(this.intervalMs, trigger.epoch, nowMs);
  }

  private sendIfNew(trigger: Quantity<unknown>, nowMs: number, mayHold: boolean): void {
    const epoch = trigger.epoch as Epoch;
    if (epoch.sequence <= this.lastSequence || (mayHold && this.holds(trigger, nowMs))) return;
    this.heldSinceMs = null;
    this.lastSequence = epoch.sequence;
    if (nowMs - trigger.arrivedMs > OLDEST_NEWS_MS) return;
    if (this.state !== 'live') this.thinner.restart();
    this.state = 'live';
    // A measurement that was held counts at its arrival, or it would take the place of the next.
    if (this.thinner.admits(trigger.arrivedMs, this.intervalMs)) this.send(epoch, nowMs);
  }

  private updateLost(nowMs: number, mayHold: boolean, isFixMissed: boolean): void {
    if (this.isUnheardOf() && !(isFixMissed && this.feed.reportsNoFix === true)) return;
    if (this.state !== 'lost') {
      // A better source may still overrule the one that reported the loss.
      if (mayHold && this.holds(this.triggers[0] as Quantity<unknown>, nowMs)) return;
      this.heldSinceMs = null;
      this.state = 'lost';
      this.sentMs = -Infinity;
    }
    this.sendEvery(Math.max(LOST_INTERVAL_MS, this.intervalMs), null, nowMs);
  }

  private holds(trigger: Quantity<unknown>, nowMs: number): boolean {
    const endMs = (this.heldSinceMs ?? nowMs) + LONGEST_HOLD_MS;
    if (nowMs >= endMs || nowMs >= trigger.expiresMs) return false;
    for (const companion of this.companions) {
      if (!companion.isAwaited(trigger, nowMs)) continue;
      this.heldSinceMs ??= nowMs;
      this.dueMs = Math.min(endMs, trigger.expiresMs);
      return true;
    }
    return false;
  }

  private sendEvery(intervalMs: number, epoch: Epoch | null, nowMs: number): void {
    const dueMs = this.sentMs + intervalMs;
    if (nowMs >= dueMs) {
      this.send(epoch, nowMs);
      // A timer that fires a little late must not slow the rate.
      if (nowMs - dueMs < intervalMs / 2) this.sentMs = dueMs;
    }
    this.dueMs = Math.min(this.dueMs, this.sentMs + intervalMs);
  }

  private send(epoch: Epoch | null, nowMs: number): void {
    this.deliver(this.payloadOf(this.context, epoch, nowMs), nowMs);
    this.onSent?.(this.context, epoch, nowMs);
    this.sentMs = nowMs;
  }
}
