import type { Timed } from '../../support/timed.js';
import type { NavigationState } from '../../nav/state.js';
import type { DataNeeds } from '../../receiver/needs.js';
import type { ChannelState } from './channel.js';
import { OutputContext } from './context.js';
import { type Demand, needsOf } from './needs.js';
import { defaultIntervalMs, isConfiguredOn, OUTPUTS } from './outputs.js';
import { PgnChannel, type Transmit } from './pgn-channel.js';
import type { OutputOverrides, OutputSettings, Sign } from './settings.js';

export interface PublisherOptions {
  readonly nav: NavigationState;
  readonly settings: OutputSettings;
  readonly overrides: OutputOverrides;
  readonly transmit: Transmit;
  /** What else is made of the receiver's data, whichever PGNs are on. */
  readonly otherDemands?: readonly Demand[];
  /** Whether the node holds an address. Until it does, measurements wait. */
  canTransmit(): boolean;
  onOverrides(overrides: OutputOverrides): void;
}

export interface PgnSchedule {
  /** 0 is off. */
  readonly intervalMs: number;
  /** The interval that the configuration gives it when it is on. */
  readonly usualIntervalMs: number;
  readonly priority: number;
  readonly state: ChannelState;
}

/** Sends the data PGNs as the navigation state changes, each on its own schedule. */
export class Publisher implements Timed {
  readonly pgns: readonly number[] = OUTPUTS.map(({ definition }) => definition.pgn).sort((a, b) => a - b);
  context: OutputContext;
  private channels: readonly PgnChannel[] = [];
  private dueMs = Infinity;
  private isBlocked = false;
  /** The state of which nothing is left to send. */
  private sentRevision = 0;
  private fixExpectedMs = Infinity;

  constructor(private readonly options: PublisherOptions) {
    this.context = new OutputContext(options.nav, options.settings, options.overrides);
    this.openChannels();
  }

  /** Goes on with another receiver's state, as if nothing had ever been sent. */
  startOver(nav: NavigationState): void {
    this.context = new OutputContext(nav, this.context.settings, this.context.overrides);
    this.sentRevision = 0;
    this.dueMs = Infinity;
    this.openChannels();
  }

  /** From this time on, say "no fix" even if the receiver has said nothing at all. */
  expectFixBy(timeMs: number): void {
    this.fixExpectedMs = timeMs;
    this.dueMs = Math.min(this.dueMs, timeMs);
  }

  /** Sends what is new, except what waits for more of its epoch. */
  advance(nowMs: number): void {
    this.update(nowMs, true);
  }

  /** Like `advance`, where epochs come whole and nothing is worth waiting for. */
  advanceWithoutWaiting(nowMs: number): void {
    this.update(nowMs, false);
    if (!this.isBlocked) this.sentRevision = this.context.nav.revision;
  }

  /** Sends what is still unsent of an epoch that gives way to the next. */
  finishEpoch(nowMs: number): void {
    if (this.sentRevision === this.context.nav.revision || !this.options.canTransmit()) return;
    for (const channel of this.channels) channel.release(nowMs);
  }

  nextDueMs(): number {
    // Measurements that wait for an address are due as soon as there is one.
    if (this.isBlocked) return this.options.canTransmit() ? -Infinity : Infinity;
    return this.dueMs;
  }

  /** Undefined for a PGN that is not one of the data PGNs. */
  schedule(pgn: number): PgnSchedule | undefined {
    const channel = this.channel(pgn);
    if (channel === undefined) return undefined;
    const { intervalMs, priority, state } = channel;
    return { intervalMs, usualIntervalMs: this.usualIntervalMs(channel), priority, state };
  }

  /** 0 stops the PGN, and null restores what is configured. */
  setInterval(pgn: number, intervalMs: number | null): void {
    this.override({ intervalsMs: withEntry(this.context.overrides.intervalsMs, pgn, intervalMs) });
  }

  /** What to give `setInterval` to turn a PGN on: null, unless the configuration has it off. */
  intervalToTurnOn(pgn: number): number | null {
    const channel = this.channel(pgn);
    return channel === undefined || this.configuredIntervalMs(channel) > 0
      ? null
      : this.usualIntervalMs(channel);
  }

  setPriority(pgn: number, priority: number | null): void {
    this.override({ priorities: withEntry(this.context.overrides.priorities, pgn, priority) });
  }

  setLocalOffset(localOffsetMinutes: number | null): void {
    this.override({ localOffsetMinutes });
  }

  /** Only a difference is kept, so that a later edit of the configuration takes effect. */
  setSign(sign: Sign, isInverted: boolean): void {
    this.override({ [sign]: isInverted === this.context.settings[sign] ? undefined : isInverted });
  }

  setManualVariation(variationRad: number | null): void {
    this.override({ variationRad });
  }

  /** One message now, even of a PGN that is off. False when the receiver has never given its data. */
  sendNow(pgn: number, nowMs: number): boolean {
    return this.channel(pgn)?.sendNow(nowMs) ?? false;
  }

  /** How often the data of a PGN arrives from the receiver; null when it does not. */
  arrivalIntervalMs(pgn: number, nowMs: number): number | null {
    return this.channel(pgn)?.arrivalIntervalMs(nowMs) ?? null;
  }

  currentPayload(pgn: number, nowMs: number): Uint8Array | null {
    return this.channel(pgn)?.payload(nowMs) ?? null;
  }

  /** What the receiver must send for the PGNs that are on, or would have to after a change of interval. */
  needs(change?: { readonly pgn: number; readonly intervalMs: number | null }): DataNeeds {
    const demands = this.channels.map((channel) => {
      const isChanged = channel.output.definition.pgn === change?.pgn;
      const intervalMs = isChanged
        ? (change.intervalMs ?? this.configuredIntervalMs(channel))
        : channel.intervalMs;
      return { feed: channel.output, rateHz: intervalMs === 0 ? 0 : 1000 / intervalMs };
    });
    return needsOf([...demands, ...(this.options.otherDemands ?? [])], this.context.settings);
  }

  private openChannels(): void {
    this.channels = OUTPUTS.map((output) => new PgnChannel(output, this.context, this.options.transmit));
    this.applySettings();
  }

  private update(nowMs: number, mayHold: boolean): void {
    this.isBlocked = !this.options.canTransmit();
    if (this.isBlocked) return;
    const isFixMissed = nowMs >= this.fixExpectedMs || this.context.nav.position.isInvalid(nowMs);
    let dueMs = nowMs < this.fixExpectedMs ? this.fixExpectedMs : Infinity;
    const { channels } = this;
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index]!;
      channel.update(nowMs, mayHold, isFixMissed);
      if (channel.dueMs < dueMs) dueMs = channel.dueMs;
    }
    this.dueMs = dueMs;
  }

  private override(change: Partial<OutputOverrides>): void {
    this.context.overrides = { ...this.context.overrides, ...change };
    this.applySettings();
    this.dueMs = -Infinity;
    this.options.onOverrides(this.context.overrides);
  }

  private applySettings(): void {
    const { overrides, settings } = this.context;
    for (const channel of this.channels) {
      const { pgn, priority } = channel.output.definition;
      channel.setInterval(overrides.intervalsMs[pgn] ?? this.configuredIntervalMs(channel));
      channel.priority = overrides.priorities[pgn] ?? settings.pgns[pgn]?.priority ?? priority;
      channel.repeats = settings.pgns[pgn]?.repeat ?? false;
    }
  }

  private configuredIntervalMs(channel: PgnChannel): number {
    return isConfiguredOn(channel.output, this.context.settings) ? this.usualIntervalMs(channel) : 0;
  }

  private usualIntervalMs({ output }: PgnChannel): number {
    return this.context.settings.pgns[output.definition.pgn]?.intervalMs ?? defaultIntervalMs(output);
  }

  private channel(pgn: number): PgnChannel | undefined {
    return this.channels.find(({ output }) => output.definition.pgn === pgn);
  }
}

function withEntry(
  table: Readonly<Record<number, number>>,
  pgn: number,
  value: number | null,
): Record<number, number> {
  const changed = { ...table };
  if (value === null) delete changed[pgn];
  else changed[pgn] = value;
  return changed;
}
