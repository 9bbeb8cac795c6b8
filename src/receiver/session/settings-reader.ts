import { checkedCommand, type ReceiverCommand } from '../commands/parse.js';
import type { CommandFailure, CommandOutcome, Done } from './command-queue.js';
import { QUERIES, type Settings, type SettingsTopic } from './settings.js';

export type ReadOutcome<Value> = { readonly status: 'accepted'; readonly value: Value } | CommandFailure;

type Reading =
  | { readonly state: 'asked'; readonly waiting: Done<CommandOutcome>[] }
  | { readonly state: 'known'; readonly outcome: CommandOutcome; readonly freshUntilMs: number };

const MOST_WAITING = 256;
const FRESH_MS = 2000;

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
    const { text, parse } = QUERIES[topic];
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
    this.send(checkedCommand(text), nowMs, (outcome, atMs) => {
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
}
