import { Channel } from '../output/channel.js';
import type { OutputContext } from '../output/context.js';
import type { Demand } from '../output/needs.js';
import { Pacer } from './pacer.js';
import type { SentencePlan } from './rates.js';
import type { Sentence } from './sentence.js';
import { SENTENCES_OUT } from './sentences.js';

/** `destination` counts from 0, in the order of the configuration. The line ends in CR and LF. */
export type SendSentence = (destination: number, line: string) => void;

type Lines = readonly string[];

class SentenceChannel extends Channel<Lines> {
  constructor(
    sentence: Sentence,
    context: OutputContext,
    protected readonly deliver: (lines: Lines, nowMs: number) => void,
  ) {
    super(sentence, context);
  }
}

export function demandsOf(plans: readonly SentencePlan[]): Demand[] {
  return plans.flatMap(({ sentences }) =>
    sentences.map(({ name, rateHz }) => ({ feed: SENTENCES_OUT[name], rateHz })),
  );
}

/** Sends NMEA 0183 by the same rules as the PGNs, whether or not the bus works. */
export class Talker {
  private channels: readonly SentenceChannel[] = [];
  private pacers: readonly Pacer[] = [];
  private dueMs: number;

  /** From `fixExpectedMs` on, it says "no fix" even if the receiver has said nothing at all. */
  constructor(
    private readonly plans: readonly SentencePlan[],
    private context: OutputContext,
    private readonly fixExpectedMs: number,
    private readonly send: SendSentence,
  ) {
    this.dueMs = fixExpectedMs;
    this.startOver(context);
  }

  /** Goes on with another receiver's state, as if nothing had ever been sent. */
  startOver(context: OutputContext): void {
    this.context = context;
    const pacers = this.plans.map(({ baud }, index) =>
      baud === null ? null : new Pacer(baud, (line) => this.send(index, line)),
    );
    this.pacers = pacers.filter((pacer) => pacer !== null);
    this.channels = this.plans.flatMap(({ sentences }, index) =>
      sentences.map(({ name, rateHz }, rank) => {
        const channel = new SentenceChannel(SENTENCES_OUT[name], context, (lines, nowMs) => {
          const pacer = pacers[index];
          if (pacer) pacer.offer(rank, lines, nowMs);
          else for (const line of lines) this.send(index, line);
        });
        channel.setInterval(rateHz === 0 ? 0 : 1000 / rateHz);
        return channel;
      }),
    );
  }

  /** `mayHold` is false where epochs come whole, and nothing is worth waiting for. */
  advance(nowMs: number, mayHold: boolean): void {
    const isFixMissed = nowMs >= this.fixExpectedMs || this.context.nav.position.isInvalid(nowMs);
    this.dueMs = nowMs < this.fixExpectedMs ? this.fixExpectedMs : Infinity;
    for (const channel of this.channels) {
      channel.update(nowMs, mayHold, isFixMissed);
      this.dueMs = Math.min(this.dueMs, channel.dueMs);
    }
    for (const pacer of this.pacers) {
      pacer.advance(nowMs);
      this.dueMs = Math.min(this.dueMs, pacer.nextDueMs());
    }
  }

  /** Sends what is still unsent of an epoch that gives way to the next. */
  finishEpoch(nowMs: number): void {
    for (const channel of this.channels) channel.release(nowMs);
  }

  nextDueMs(): number {
    return this.dueMs;
  }
}
