import { commandPacket, type GatewayReport, Ngt1Parser, rawFramePacket } from '../../formats/ngt1.js';
import type { CanFrame } from '../../n2k/frame.js';
import { FaultError } from '../fault.js';
import { BusPulse } from './bus-pulse.js';
import { CannotSendError, frameSink } from './listener.js';
import { BUS_MS_PER_FRAME, Pace, serialLineMs } from './pace.js';
import type { GatewayPort, GatewayProtocol } from './protocol.js';

/** The factory's rate, and the usual other. */
export const ACTISENSE_BAUDS = [115_200, 230_400] as const;

const MODE_COMMAND = 0x11;
const STARTED_UP = 0xf0;
const COMMAND_REFUSED = 0xf4;
const RECEIVE_ALL_MODE = 2;
const RAW_MODE = 5;
const MODELS_WITHOUT_RAW_MODE = new Map([
  [0x0e, 'An NGT-1'],
  [0x10, 'An NGW-1'],
]);
const ASK_EVERY_MS = 500;
/** Actisense allows a unit this long to answer, and half of it to change its mode. */
const ANSWER_MS = 3000;
const MODE_CHANGE_MS = 1500;
const PACKET_BYTES = 22;
const BURST_FRAMES = 8;

/** What is known of a gateway from one connection to the next. Its mode outlasts even a loss of power. */
export interface ActisenseMemory {
  changed: { readonly serialNumber: number; readonly modeBefore: number } | null;
}

interface ActisenseOptions {
  readonly isNode: boolean;
  readonly mayOnlyListen: boolean;
  /** The port is open at the first. */
  readonly bauds: readonly number[];
  readonly memory: ActisenseMemory;
}

type Phase = 'asking' | 'changing-mode' | 'checking-mode' | 'raw' | 'listening' | 'failed';

/** An NGX-1, which carries raw frames both ways, or an NGT-1, which is only listened to. */
export class ActisenseProtocol implements GatewayProtocol {
  private readonly parser: Ngt1Parser;
  private readonly pulse: BusPulse;
  private pace: Pace | null = null;
  private phase: Phase = 'asking';
  private baudIndex = 0;
  private hasHeardMessages = false;
  /** The first answer, from before any change. */
  private found: { readonly serialNumber: number; readonly mode: number } | null = null;
  private askDueMs = Infinity;
  private giveUpDueMs = Infinity;
  private nowMs = 0;

  constructor(
    private readonly port: GatewayPort,
    private readonly options: ActisenseOptions,
  ) {
    const sink = frameSink(port);
    const ignore = (): void => {};
    this.parser = new Ngt1Parser(
      {
        frame: ignore,
        locate: ignore,
        skip: ignore,
        message: (message, timeMs): void => {
          this.hasHeardMessages = true;
          if (this.phase === 'raw') this.interrupt('has left its raw mode');
          else if (options.mayOnlyListen) sink.message(message, timeMs);
        },
      },
      { report: (report) => this.readReport(report), rawFrame: (frame) => this.readRawFrame(frame) },
    );
    this.pulse = new BusPulse(port, (frame, nowMs) => this.send(frame, nowMs));
  }

  start(nowMs: number): void {
    this.nowMs = nowMs;
    this.askAfter('asking', 0);
    this.advance(nowMs);
  }

  receive(bytes: Uint8Array, nowMs: number): void {
    this.nowMs = nowMs;
    this.parser.push(bytes);
  }

  send(frame: CanFrame, nowMs: number): boolean {
    const { pace } = this;
    if (pace === null || nowMs < pace.roomAtMs || !this.port.write(rawFramePacket(frame))) return false;
    pace.noteSent(nowMs);
    if (this.options.isNode) this.pulse.noteSent(frame, nowMs);
    return true;
  }

  stop(): void {
    const { changed } = this.options.memory;
    if (changed !== null) this.writeMode(changed.modeBefore);
  }

  nextDueMs(): number {
    return Math.min(this.askDueMs, this.giveUpDueMs, this.pulse.nextDueMs());
  }

  advance(nowMs: number): void {
    this.nowMs = nowMs;
    this.pulse.advance(nowMs);
    if (nowMs >= this.giveUpDueMs) this.giveUp();
    if (nowMs < this.askDueMs) return;
    if (this.phase === 'changing-mode') this.phase = 'checking-mode';
    this.askDueMs = nowMs + ASK_EVERY_MS;
    this.port.write(commandPacket(MODE_COMMAND));
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.askDueMs = this.giveUpDueMs = Infinity;
  }

  private askAfter(phase: Phase, delayMs: number): void {
    this.phase = phase;
    this.askDueMs = this.nowMs + delayMs;
    this.giveUpDueMs = this.askDueMs + ANSWER_MS;
  }

  private readRawFrame(frame: CanFrame): void {
    if (this.phase !== 'raw') return;
    this.pulse.noteLife(this.nowMs);
    this.port.onFrame(frame);
  }

  private readReport({ command, model, serialNumber, isError, answer }: GatewayReport): void {
    const isRunning = this.phase === 'raw' || this.phase === 'listening';
    if (command === STARTED_UP && isRunning) return this.interrupt('has restarted');
    const isRefusal = command === COMMAND_REFUSED || (command === MODE_COMMAND && isError);
    if (isRefusal && this.phase === 'changing-mode') return this.lackRawMode();
    if (command !== MODE_COMMAND || isError || answer.length < 2) return;
    const mode = answer[0]! | (answer[1]! << 8);
    if (this.phase === 'asking') this.meet(model, serialNumber, mode);
    else if (this.phase === 'checking-mode' && mode === RAW_MODE) this.becomeRaw();
    else if (this.phase === 'checking-mode') this.lackRawMode();
  }

  private meet(model: number, serialNumber: number, mode: number): void {
    const { memory } = this.options;
    if (memory.changed?.serialNumber !== serialNumber) memory.changed = null;
    this.found = { serialNumber, mode };
    const listener = MODELS_WITHOUT_RAW_MODE.get(model);
    if (listener !== undefined) return this.listenOr(new CannotSendError(listener));
    if (mode === RAW_MODE) return this.becomeRaw();
    this.changeMode(RAW_MODE);
    this.askAfter('changing-mode', MODE_CHANGE_MS);
  }

  private lackRawMode(): void {
    this.options.memory.changed = null;
    this.listenOr(new CannotSendError('An Actisense gateway without the raw mode', true));
  }

  private giveUp(): void {
    if (this.phase === 'asking' && this.hasHeardMessages) {
      return this.listenOr(
        new CannotSendError('This gateway answers no command, but talks like an NGT-1, which'),
      );
    }
    const { bauds } = this.options;
    const nextBaud = this.phase === 'asking' ? bauds[++this.baudIndex] : undefined;
    if (nextBaud === undefined) {
      return this.fail(
        new FaultError({
          problem: `${this.port.name} does not answer at ${bauds.join(' or ')} baud.`,
          cure: 'Check that it is an NGX-1 or NGT-1, and that the backbone has power. Add @BAUD if its rate was changed.',
        }),
      );
    }
    this.port.setBaud(nextBaud);
    this.askAfter('asking', 0);
  }

  private becomeRaw(): void {
    const baud = this.options.bauds[this.baudIndex]!;
    this.pace = new Pace(Math.max(BUS_MS_PER_FRAME, serialLineMs(PACKET_BYTES, baud)), BURST_FRAMES);
    this.finish('raw', 'its raw mode');
  }

  private listenOr(refusal: CannotSendError): void {
    if (!this.options.mayOnlyListen) return this.fail(refusal);
    this.changeMode(RECEIVE_ALL_MODE);
    this.port.onSending({ state: 'listener' });
    this.finish('listening', 'receive all');
  }

  private finish(phase: Phase, modeName: string): void {
    this.enter(phase);
    const { changed } = this.options.memory;
    if (changed !== null) {
      const text = `Set ${this.port.name} to ${modeName}. Its mode ${changed.modeBefore} is put back on exit.`;
      this.port.notify({ level: 'info', topic: 'gateway mode', text });
    }
    this.port.onReady();
  }

  /** Changes nothing that could not be put back. */
  private changeMode(mode: number): void {
    const { found } = this;
    if (found === null || found.mode === mode) return;
    this.options.memory.changed ??= { serialNumber: found.serialNumber, modeBefore: found.mode };
    this.writeMode(mode);
  }

  private writeMode(mode: number): void {
    this.port.write(commandPacket(MODE_COMMAND, mode & 0xff, mode >> 8));
  }

  private interrupt(event: string): void {
    const cure = 'If this recurs, check its power, and that no other program uses it.';
    this.fail(new FaultError({ problem: `${this.port.name} ${event}.`, cure }));
  }

  private fail(error: FaultError): void {
    this.enter('failed');
    this.pace = null;
    this.port.onFault(error);
  }
}
