import { setTimeout as sleep } from 'node:timers/promises';
import { adviceOf } from '../../health/condition.js';
import { judgeSending } from '../../health/subjects/gateway.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Sending } from '../../n2k/sending.js';
import { UserError } from '../../support/errors.js';
import type { Notice } from '../../support/notice.js';
import { type ByteStream, FLUSH_LIMIT_MS } from '../byte-stream.js';
import { monotonicMs, RealTimeDriver } from '../host-clock.js';
import type { BusLinkEvents } from '../link.js';
import type { BusConnection } from '../reconnector.js';
import { onAbruptExit } from './abrupt-exit.js';
import type { GatewayPort, GatewayProtocol } from './protocol.js';

/** Ten seconds of a full bus, which is longer than any set-up. */
const MOST_EARLY_FRAMES = 20_000;
const FLUSH_STEP_MS = 5;
/** Waking up costs far more than reading a frame, so steady traffic is read this often. Answers may take 200 ms. */
const READ_GAP_MS = 20;
/** More than a full bus gives in that time, so more may be waiting. */
const BACKLOG_BYTES = 3000;

/** What outlasts one connection to a gateway. */
export interface Gateway {
  readonly name: string;
  readonly events: BusLinkEvents;
  createProtocol(port: GatewayPort): GatewayProtocol;
  /** The log's last word on sending was a fault. */
  hasComplained?: boolean;
}

/** Runs a gateway's protocol on a real port or socket, and on the host's clock. */
export class GatewayConnection implements BusConnection {
  private readonly protocol: GatewayProtocol;
  private readonly driver: RealTimeDriver;
  private readonly cancelExitHook: (() => void) | null;
  private phase: 'setting-up' | 'started' | 'closed' = 'setting-up';
  /** No event may fire before `start`, so what comes earlier is kept. */
  private readonly early = { frames: [] as CanFrame[], notices: [] as Notice[] };
  private sending: Sending = { state: 'checking' };
  private readMs = -Infinity;
  private pauseTimer: NodeJS.Timeout | null = null;
  private fault: Error | null = null;
  private onFault: (error: Error) => void = () => {};
  private onReady = (): void => {};

  private constructor(
    private readonly stream: ByteStream,
    private readonly gateway: Gateway,
  ) {
    this.protocol = gateway.createProtocol({
      name: gateway.name,
      write: (data) => stream.write(typeof data === 'string' ? Buffer.from(data, 'latin1') : data),
      setBaud: (baud) => stream.setBaud?.(baud),
      onReady: () => this.onReady(),
      onFault: (error) => this.fail(error),
      onFrame: (frame) => this.deliver(frame),
      onSending: (sending) => this.noteSending(sending),
      notify: (notice) =>
        this.phase === 'setting-up' ? this.early.notices.push(notice) : gateway.events.notify(notice),
    });
    this.driver = new RealTimeDriver(this.protocol);
    this.cancelExitHook = this.protocol.stop ? onAbruptExit(() => this.protocol.stop?.()) : null;
  }

  /** Resolves once the gateway is set up. */
  static async open(stream: ByteStream, gateway: Gateway, signal: AbortSignal): Promise<GatewayConnection> {
    const connection = new GatewayConnection(stream, gateway);
    const abort = (): void => connection.fail(new UserError(`${gateway.name} was closed.`));
    signal.addEventListener('abort', abort);
    try {
      signal.throwIfAborted();
      await connection.setUp();
      return connection;
    } catch (error) {
      await connection.close('flush');
      throw error;
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  start(onLost: (reason: string) => void): void {
    this.phase = 'started';
    this.onFault = ({ message }): void => onLost(message);
    for (const notice of this.early.notices.splice(0)) this.gateway.events.notify(notice);
    this.tellSending();
    for (const frame of this.early.frames.splice(0)) this.deliver(frame);
    if (this.fault !== null) this.onFault(this.fault);
  }

  send(frame: CanFrame): boolean {
    const isTaken = this.protocol.send(frame, monotonicMs());
    this.driver.rearm();
    if (this.protocol.hasUnsent?.()) this.readAgain();
    return isTaken;
  }

  check(nowMs: number): void {
    this.stream.check?.(nowMs);
  }

  isUnproven(): boolean {
    return this.protocol.isUnproven?.() ?? false;
  }

  async close(pending: 'flush' | 'discard'): Promise<void> {
    this.phase = 'closed';
    this.readAgain();
    const limitMs = monotonicMs() + (pending === 'flush' ? FLUSH_LIMIT_MS : 0);
    while (this.protocol.hasUnsent?.() && monotonicMs() < limitMs) await sleep(FLUSH_STEP_MS);
    this.driver.stop();
    this.cancelExitHook?.();
    if (pending === 'flush') this.protocol.stop?.();
    await this.stream.close(pending);
  }

  private setUp(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.onReady = resolve;
      this.onFault = reject;
      this.stream.start(
        (bytes) => this.receive(bytes),
        (reason) => this.fail(new UserError(reason)),
      );
      this.protocol.start(monotonicMs());
      this.driver.rearm();
    });
  }

  private receive(bytes: Uint8Array): void {
    const nowMs = monotonicMs();
    const isSteady = nowMs - this.readMs < 2 * READ_GAP_MS;
    this.readMs = nowMs;
    this.protocol.receive(bytes, nowMs);
    this.driver.rearm();
    const mayPause = this.phase === 'started' && bytes.length < BACKLOG_BYTES && !this.protocol.hasUnsent?.();
    if (!isSteady || !mayPause) return;
    this.stream.setPaused(true);
    this.pauseTimer ??= setTimeout(() => this.readAgain(), READ_GAP_MS);
  }

  private readAgain(): void {
    if (this.pauseTimer === null) return;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = null;
    this.stream.setPaused(false);
  }

  private fail(error: Error): void {
    this.onFault((this.fault ??= error));
  }

  private deliver(frame: CanFrame): void {
    if (this.phase === 'started') this.gateway.events.onFrame(frame);
    else if (this.early.frames.length < MOST_EARLY_FRAMES) this.early.frames.push(frame);
  }

  private noteSending(sending: Sending): void {
    if (sending.state === this.sending.state) return;
    this.sending = sending;
    if (this.phase === 'started') this.tellSending();
  }

  private tellSending(): void {
    const { gateway, sending } = this;
    const condition = judgeSending(sending);
    const topic = 'bus sending';
    if (condition !== null) {
      const level = condition.severity === 'fault' ? 'error' : 'warning';
      gateway.events.notify({ level, topic, text: `[${condition.code}] ${adviceOf(condition)}` });
    } else if (sending.state === 'confirmed' && gateway.hasComplained) {
      gateway.events.notify({ level: 'info', topic, text: 'Our frames now reach the bus.' });
    }
    if (sending.state !== 'checking') gateway.hasComplained = condition !== null;
    gateway.events.onSending?.(sending);
  }
}
