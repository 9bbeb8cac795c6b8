import { checkedCommand, type ReceiverCommand } from '../commands/parse.js';
import type { CommandFailure, CommandOutcome, Done } from './reply.js';
import { QUERIES, type Settings, type SettingsTopic } from './settings.js';

export type ReadOutcome<Value> = { readonly status: 'accepted'; readonly value: Value } | CommandFailure;

type Reading =
  | { readonly state: 'asked'; readonly waiting: Done<CommandOutcome>[] }
  | { readonly state: 'known'; readonly outcome: CommandOutcome; readonly freshUntilMs: number };

const MOST_WAITING = 256;
const FRESH_MS = 2000;
const MOST_READINGS = 4;
/** These change from one reading to the next. */
const MEASURED: readonly SettingsTopic[] = ['beaconSignal', 'measuredSeparation'];

/** Reads settings so that a flood of requests costs one query. */
export class SettingsReader {
  private readonly readings = new Map<SettingsTopic, Reading>();

  constructor(
    private readonly send: (command: ReceiverCommand, nowMs: number, done: Done<CommandOutcome>) => void,
  ) {}

  read<Topic extends SettingsTopic>(
    topic: Topic,
    nowMs: number,
    done: Done<ReadOutcome<Settings[Topic]>>,
  ): void {
    const { parse } = QUERIES[topic];
    const deliver: Done<CommandOutcome> = (outcome, atMs) => {
      if (outcome.status !== 'accepted') return done(outcome, atMs);
      const value = parse(outcome.lines);
      done(
        value === null ? { status: 'refused', lines: outcome.lines } : { status: 'accepted', value },
        atMs,
      );
    };

    const reading = this.readings.get(topic);
    if (reading?.state === 'known' && nowMs < reading.freshUntilMs) return deliver(reading.outcome, nowMs);
    if (reading?.state === 'asked') {
      if (reading.waiting.length < MOST_WAITING) reading.waiting.push(deliver);
      else done({ status: 'queue-full' }, nowMs);
      return;
    }

    const asked: Reading = { state: 'asked', waiting: [deliver] };
    this.readings.set(topic, asked);
    this.askUntilAgreed(topic, [], nowMs, (outcome, atMs) => {
      const wasAnswered = outcome.status === 'accepted' || outcome.status === 'refused';
      if (this.readings.get(topic) === asked)
        this.readings.set(topic, {
          state: 'known',
          outcome,
          freshUntilMs: atMs + (wasAnswered ? FRESH_MS : 0),
        });
      for (const waiter of asked.waiting) waiter(outcome, atMs);
    });
  }

  /** Settings may be about to change: later reads must neither join nor reuse an earlier query. */
  invalidate(): void {
    this.readings.clear();
  }

  /** Replies have no checksum, so a value counts once two readings agree. */
  private askUntilAgreed(
    topic: SettingsTopic,
    seen: string[],
    nowMs: number,
    done: Done<CommandOutcome>,
  ): void {
    const { text, parse } = QUERIES[topic];
    this.send(checkedCommand(text), nowMs, (outcome, atMs) => {
      if (outcome.status !== 'accepted' || MEASURED.includes(topic)) return done(outcome, atMs);
      const value = JSON.stringify(parse(outcome.lines));
      if (seen.includes(value)) done(outcome, atMs);
      else if (seen.length + 1 < MOST_READINGS) this.askUntilAgreed(topic, [...seen, value], atMs, done);
      else done({ status: 'timed-out', lines: [] }, atMs);
    });
  }
}
