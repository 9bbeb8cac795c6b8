import { type Fault, linkCondition } from '../health/fault.js';
import { monotonicMs } from './host-clock.js';
import { errorText } from '../support/errors.js';
import type { CanFrame } from '../n2k/frame.js';
import type { Notify } from '../support/notice.js';
import { FaultError } from './fault.js';
import type { LinkOptions, Report } from './link.js';

const RETRY_MS = 500;
const CHECK_MS = 250;
const LASTING_MS = 2000;
const MOST_REASONS_PER_OUTAGE = 8;
const STAGES_BY_TOPIC: Partial<Record<string, 'receiver' | 'bus'>> = {
  'receiver link': 'receiver',
  'bus link': 'bus',
};

/** One opening of a device or socket. */
export interface Connection {
  /** Begins to deliver data, and to report the loss of the connection. */
  start(onLost: (reason: string) => void): void;
  /** Looks for faults that raise no event, and reports them as a loss. */
  check?(nowMs: number): void;
  /** True when only opening it again can tell a quiet far end from a dead connection. */
  isSuspect?(nowMs: number): boolean;
  /** True while the far end has accepted the connection but not shown that it works again. */
  isUnproven?(): boolean;
  /** `flush` sends what is still buffered; `discard` drops it, because it would arrive late. Never rejects. */
  close(pending: 'flush' | 'discard'): Promise<void>;
}

interface Route<C extends Connection> {
  readonly topic: 'receiver link' | 'bus link' | 'output';
  /** The device or address, as the log names it. */
  readonly name: string;
  /** Fails with a FaultError. */
  connect(signal: AbortSignal): C | Promise<C>;
  /** Whether waiting cannot cure this failure. At the start, it is thrown even to a caller who would wait. */
  isHopeless?(error: unknown): boolean;
}

export interface BusConnection extends Connection {
  /** Never blocks. False when the frame was not taken. */
  send(frame: CanFrame): boolean;
}

export type BusRoute = Route<BusConnection>;

interface RouteEvents {
  onUp(): void;
  onDown(reason: string): void;
  readonly report?: Report;
  readonly notify: Notify;
}

/** Keeps one connection open until it is closed, and tells each change of state once. */
export class Reconnector<C extends Connection> {
  /** The connection, while it is usable. */
  current: C | null = null;
  private state: 'new' | 'up' | 'down' = 'new';
  /** The reasons for the outage that the log last told of; empty once it has told of the recovery. */
  private readonly knownReasons = new Set<string>();
  private reportedProblem: string | null = null;
  private justLost = false;
  private openedMs = 0;
  /** The last connection did not last. */
  private flapping = false;
  private timer: NodeJS.Timeout | undefined;
  /** The opening or closing that is under way. */
  private work: Promise<void> = Promise.resolve();
  private readonly closing = new AbortController();

  private constructor(
    private readonly route: Route<C>,
    private readonly events: RouteEvents,
  ) {}

  /** No event fires until the caller has had the result. */
  static async open<C extends Connection>(
    route: Route<C>,
    events: RouteEvents,
    { failFast }: LinkOptions,
  ): Promise<Reconnector<C>> {
    const link = new Reconnector(route, events);
    let begin = (): Promise<void> | void => link.attempt();
    if (failFast || route.isHopeless) {
      try {
        const first = await route.connect(link.closing.signal);
        begin = (): Promise<void> => link.adopt(first);
      } catch (error) {
        if (failFast || route.isHopeless?.(error)) throw error;
        begin = (): void => link.noteFailure(error);
      }
    }
    link.work = new Promise(setImmediate).then(begin);
    return link;
  }

  async close(): Promise<void> {
    this.closing.abort();
    const pendingWork = this.work;
    await this.release('flush');
    await pendingWork;
  }

  private get closed(): boolean {
    return this.closing.signal.aborted;
  }

  private async attempt(): Promise<void> {
    if (this.closed) return;
    let connection: C;
    try {
      connection = await this.route.connect(this.closing.signal);
    } catch (error) {
      return this.noteFailure(error);
    }
    await this.adopt(connection);
  }

  private noteFailure(error: unknown): void {
    if (this.closed) return;
    this.retryLater();
    this.reportDown(errorText(error));
    this.reportFault(error instanceof FaultError ? error.fault : { problem: errorText(error) });
  }

  private async adopt(connection: C): Promise<void> {
    // Opening may have changed a gateway's mode, which only an orderly close puts back.
    if (this.closed) return connection.close('flush');
    this.current = connection;
    this.justLost = false;
    this.openedMs = monotonicMs();
    this.timer = setInterval(() => this.check(connection), CHECK_MS);
    const previous = this.state;
    this.state = 'up';
    this.reportFault(null);
    if (previous === 'new') this.announceUp();
    if (previous !== 'up') this.events.onUp();
    if (this.current === connection) connection.start((reason) => this.lose(connection, reason));
  }

  private check(connection: C): void {
    const nowMs = monotonicMs();
    connection.check?.(nowMs);
    if (this.current !== connection) return;
    // A link that flaps would fill the log, so its recovery is told only once it has lasted.
    const hasLasted = !this.flapping || nowMs - this.openedMs >= LASTING_MS;
    if (this.knownReasons.size > 0 && hasLasted && !connection.isUnproven?.()) this.announceUp();
    if (connection.isSuspect?.(nowMs)) this.work = this.release('discard').then(() => this.attempt());
  }

  private lose(connection: C, reason: string): void {
    if (this.current !== connection) return;
    this.current = null;
    this.flapping = monotonicMs() - this.openedMs < LASTING_MS;
    clearInterval(this.timer);
    // The loss may be noticed inside a write, whose caller does not expect an event.
    this.work = Promise.resolve().then(async () => {
      if (!this.closed) this.reportDown(reason);
      this.justLost = true;
      await connection.close('discard');
      this.retryLater();
    });
  }

  private async release(pending: 'flush' | 'discard'): Promise<void> {
    const connection = this.current;
    this.current = null;
    clearTimeout(this.timer);
    await connection?.close(pending);
  }

  private retryLater(): void {
    if (!this.closed) this.timer = setTimeout(() => void (this.work = this.attempt()), RETRY_MS);
  }

  private announceUp(): void {
    this.knownReasons.clear();
    this.events.notify({ level: 'info', topic: this.route.topic, text: `Connected to ${this.route.name}.` });
  }

  /** Tells the judge of health why the link does not open, whenever that changes. */
  private reportFault(fault: Partial<Fault> | null): void {
    const { topic } = this.route;
    const [stage, problem] = [STAGES_BY_TOPIC[topic], fault?.problem ?? null];
    if (stage === undefined || problem === this.reportedProblem) return;
    this.reportedProblem = problem;
    this.events.report?.(topic, fault === null ? [] : [linkCondition(stage, fault)]);
  }

  private reportDown(reason: string): void {
    if (!this.knownReasons.has(reason) && this.knownReasons.size < MOST_REASONS_PER_OUTAGE) {
      this.knownReasons.add(reason);
      // The first failure to reopen is only the loss seen from the other side.
      if (!this.justLost)
        this.events.notify({ level: 'error', topic: this.route.topic, text: `Waiting: ${reason}` });
    }
    this.justLost = false;
    if (this.state === 'down') return;
    this.state = 'down';
    this.events.onDown(reason);
  }
}
