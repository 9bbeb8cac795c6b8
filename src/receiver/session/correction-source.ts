import type { Notify } from '../../support/notice.js';
import type { Timed } from '../../support/timed.js';
import { checkedCommand, parseCommand, type ReceiverCommand } from '../commands/parse.js';
import type { CorrectionFormat } from '../corrections/format.js';
import type { CommandOutcome, CommandQueue, Done } from './command-queue.js';
import { fieldsOf } from './reply-fields.js';
import type { SetUp } from './set-up.js';
import { ask, type Steps } from './steps.js';

/** Whether the receiver takes corrections on our port. `overridden`: a user's command has chosen another source. */
export type SourceState = 'unasked' | 'confirmed' | 'unconfirmed' | 'overridden';

export interface SourceParts {
  readonly queue: CommandQueue;
  readonly setUp: SetUp;
  readonly notify: Notify;
}

const CHECK_MS = 10_000;
/** After this long without corrections, the receiver is better off with its earlier source. */
const GIVE_BACK_MS = 60_000;
/** After so many failures it is asked seldom, since corrections stop while a reply is awaited. */
const QUICK_TRIES = 3;
const SLOW_CHECK_MS = 300_000;
const BUSY_RETRY_MS = 1000;

/** Chooses our port as the receiver's source of corrections while there are any, and checks that it stays so. */
export class CorrectionSource implements Timed {
  /** The kind of correction that the receiver last said that it uses; null where it does not say. */
  kindInUse: string | null = null;

  private result: { readonly round: number; readonly isConfirmed: boolean } | null = null;
  private isOverridden = false;
  private earlierSource: string | null = null;
  private wantedUntilMs = -Infinity;
  private checkAtMs = -Infinity;
  private busyUntilMs = -Infinity;
  private isTalking = false;
  private tries = 0;

  constructor(
    private readonly format: CorrectionFormat,
    private readonly parts: SourceParts,
  ) {}

  get state(): SourceState {
    if (this.isOverridden) return 'overridden';
    if (this.result?.round !== this.parts.setUp.round) return 'unasked';
    return this.result.isConfirmed ? 'confirmed' : 'unconfirmed';
  }

  /** The receiver's source is one that we chose. */
  get isChanged(): boolean {
    return this.earlierSource !== null;
  }

  /** Corrections have come. */
  want(nowMs: number): void {
    this.wantedUntilMs = nowMs + GIVE_BACK_MS;
  }

  /** The receiver has accepted a user's command. */
  noteCommand({ name, args }: ReceiverCommand): void {
    if (name !== 'JDIFF') return;
    this.isOverridden = !this.isOurs(args[0]);
    this.result = this.earlierSource = null;
  }

  nextDueMs(): number {
    const isIdle = this.isTalking || this.isOverridden || this.wantedUntilMs === -Infinity;
    if (isIdle || this.parts.setUp.phase !== 'ready') return Infinity;
    return Math.max(0, this.busyUntilMs, this.state === 'unasked' ? 0 : this.checkAtMs);
  }

  advance(nowMs: number): void {
    if (nowMs < this.nextDueMs()) return;
    const { queue, setUp } = this.parts;
    const { round } = setUp;
    const isWanted = nowMs < this.wantedUntilMs;
    const steps = isWanted ? this.choose() : this.giveBack();
    const done: Done<CommandOutcome> = (outcome, atMs) => {
      if (outcome.status !== 'queue-full') return proceed(steps.next(outcome), atMs);
      this.isTalking = false;
      this.busyUntilMs = atMs + BUSY_RETRY_MS;
    };
    const proceed = (next: ReturnType<typeof steps.next>, atMs: number): void => {
      const isCurrent = setUp.round === round && !this.isOverridden;
      if (isCurrent && !next.done) return queue.submit({ command: next.value, done }, atMs);
      this.isTalking = false;
      this.checkAtMs = atMs + (this.tries < QUICK_TRIES ? CHECK_MS : SLOW_CHECK_MS);
      if (!isCurrent || !next.done) return;
      this.result = { round, isConfirmed: next.value };
      if (isWanted || this.isChanged || atMs < this.wantedUntilMs) return;
      this.result = null;
      this.wantedUntilMs = -Infinity;
    };
    this.isTalking = true;
    proceed(steps.next(), nowMs);
  }

  private isOurs(source: string | undefined): boolean {
    return source === 'THIS' || source === this.parts.setUp.portName;
  }

  private *askSource(): Steps<string | undefined> {
    const [source, kind] = fieldsOf(yield* ask('$JDIFF'), '$>JDIFF') ?? [];
    if (source !== undefined) this.kindInUse = kind?.toUpperCase() || null;
    return source?.toUpperCase();
  }

  /** True when the receiver reads our port back. */
  private *choose(): Steps<boolean> {
    const { state } = this;
    if (state === 'unasked') this.tries = 0;
    const found = yield* this.askSource();
    // One question that is lost undoes nothing.
    if (found === undefined && state === 'confirmed') return true;
    const isOurs = this.isOurs(found);
    if (isOurs && state === 'confirmed') return true;
    this.tries = isOurs ? 0 : this.tries + 1;
    yield* this.includeFormat();
    if (isOurs) return true;
    if ((yield checkedCommand('$JDIFF,THIS')).status === 'refused') return false;
    this.earlierSource = found ?? this.earlierSource;
    if (!this.isOurs(yield* this.askSource())) return false;
    this.tries = 0;
    const instead = found === undefined ? '' : ` in place of ${found}`;
    this.say(`The receiver now takes corrections on this port${instead}: $JDIFF,THIS, unsaved.`);
    return true;
  }

  private *includeFormat(): Steps<void> {
    const kind = this.format.toUpperCase();
    const included = fieldsOf(yield* ask('$JDIFFX,INCLUDE'), '$>JDIFFX,INCLUDE');
    if (included === undefined || included.includes(kind)) return;
    if ((yield checkedCommand(`$JDIFFX,INCLUDE,${kind}`)).status === 'accepted')
      this.parts.notify({
        level: 'info',
        topic: 'receiver correction kinds',
        text: `The receiver had ${kind} excluded: sent $JDIFFX,INCLUDE,${kind}, unsaved.`,
      });
  }

  /** False, as `choose` would give, since the port is no longer chosen. */
  private *giveBack(): Steps<boolean> {
    const earlier = parseCommand(`$JDIFF,${this.earlierSource}`);
    const found = earlier.ok ? yield* this.askSource() : null;
    if (found === undefined) return false;
    if (earlier.ok && found !== null && this.isOurs(found)) {
      if ((yield earlier.command).status !== 'accepted') return false;
      this.say(`No corrections have come for a minute: sent ${earlier.command.text} until they are back.`);
    }
    this.earlierSource = this.kindInUse = null;
    return false;
  }

  private say(text: string): void {
    this.parts.notify({ level: 'info', topic: 'receiver correction source', text });
  }
}
