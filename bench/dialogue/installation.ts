import { addressClaimPgn } from '../../pgn/index.js';
import { Bridge } from '../../src/bridge/bridge.js';
import { DEFAULT_CONFIG } from '../../src/bridge/config/config.js';
import type { SavedState } from '../../src/bridge/state/saved-state.js';
import { type CanFrame, headerOf } from '../../src/n2k/frame.js';
import { FRAME_NUMBER_MASK, framingOf } from '../../src/n2k/framing.js';
import {
  GROUP_FUNCTION_PGN,
  GROUP_FUNCTION_PRIORITY,
  ParameterError,
  parseGroupFunction,
  type Verdict,
} from '../../src/n2k/group-function.js';
import { Reassembler } from '../../src/n2k/reassembler.js';
import { MessageSplitter } from '../../src/n2k/splitter.js';
import { DEFAULT_OPTIONS, type SimulationOptions } from '../../src/sim/receiver/options.js';
import { SimulatedReceiver } from '../../src/sim/receiver/simulated-receiver.js';
import type { Notify } from '../../src/support/notice.js';
import { VirtualClock } from '../../src/support/virtual-clock.js';
import type { CommandStatus } from '../../src/translate/control/command-message.js';
import { ImperfectLine, type LinkKind, portOf } from '../line/imperfect-line.js';
import { Judge } from '../soak/judge.js';

const PLOTTER_ADDRESS = 7;

/** What the user is told. After `unknown` the change may have been made, or not. */
export type Answer = 'done' | 'not done' | 'unknown';

const answerOfStatus = (status: CommandStatus): Answer =>
  status === 'accepted'
    ? 'done'
    : status === 'timed-out' || status === 'unavailable'
      ? 'unknown'
      : 'not done';

function answerOfVerdict({ pgnError, transmissionError, parameterErrors }: Verdict): Answer {
  if (pgnError === 0 && transmissionError === 0 && parameterErrors.every((error) => error === 0))
    return 'done';
  return parameterErrors.includes(ParameterError.outOfRange) ? 'not done' : 'unknown';
}

/** A bridge, an imperfect line and a receiver, seen only from outside. The judge throws on a wrong frame. */
export class Installation {
  readonly clock = new VirtualClock();
  readonly receiver: SimulatedReceiver;
  readonly line: ImperfectLine;
  readonly judge: Judge;
  /** How many messages of each PGN have gone out. */
  readonly counts = new Map<number, number>();
  onNotice: Notify = () => undefined;
  private bridge: Bridge;
  private address = 0;
  private onAnswer: ((answer: Answer) => void) | null = null;
  private readonly acknowledges = new Reassembler({
    framingOf,
    onMessage: ({ data }): void => {
      const said = parseGroupFunction(data);
      if (said?.kind === 'acknowledge') this.onAnswer?.(answerOfVerdict(said));
    },
  });

  constructor(
    options: Partial<SimulationOptions>,
    private readonly link: LinkKind,
    public state: SavedState,
    /** Has the bridge tell what it concludes, as `--trace` does. */
    private readonly trace = false,
  ) {
    const { clock } = this;
    this.receiver = new SimulatedReceiver({
      ...options,
      serialTiming: true,
      onData: (bytes): void => this.line.fromReceiver(bytes),
    });
    this.line = new ImperfectLine({
      now: (): number => clock.nowMs,
      receiver: (): SimulatedReceiver => this.receiver,
      toBridge: (bytes): void => this.bridge.take({ kind: 'receiver-data', bytes }, clock.nowMs),
    });
    this.judge = new Judge(clock, (atMs) => this.receiver.truth(atMs), DEFAULT_OPTIONS.startUtcMs, true);
    this.bridge = this.createBridge();
    clock.add(this.receiver, this.line, {
      nextDueMs: () => this.bridge.nextDueMs(),
      advance: (nowMs) => this.bridge.advance(nowMs),
    });
  }

  /** Opens the bridge's two links. */
  connect(): void {
    const { nowMs } = this.clock;
    if (this.link === 'serial') this.receiver.hostBaud = this.receiver.baud;
    this.bridge.take({ kind: 'bus-up' }, nowMs);
    this.bridge.take({ kind: 'receiver-up', port: portOf(this.link, this.receiver.baud) }, nowMs);
  }

  /** Both devices start again, each with only what it has saved. */
  cutPower(): void {
    this.line.inflict({ kind: 'reboot', banner: true });
    this.judge.forgetClaim();
    this.bridge = this.createBridge();
    this.connect();
  }

  /** Types a command, or sends a group function from a plotter. */
  ask(request: string | Uint8Array, onAnswer: (answer: Answer) => void): void {
    const { nowMs } = this.clock;
    if (typeof request === 'string')
      return this.bridge.take(
        {
          kind: 'local-command',
          text: request,
          sender: 'the user',
          done: ({ status }) => onAnswer(answerOfStatus(status)),
        },
        nowMs,
      );
    this.onAnswer = onAnswer;
    const route = { priority: GROUP_FUNCTION_PRIORITY, src: PLOTTER_ADDRESS, dst: this.address };
    for (const frame of new MessageSplitter(framingOf).split({
      ...route,
      pgn: GROUP_FUNCTION_PGN,
      data: request,
    }))
      this.bridge.take({ kind: 'bus-frame', frame }, nowMs);
  }

  /** False when the time is up first. */
  runUntil(isReached: () => boolean, limitMs: number, stepMs: number = 100): boolean {
    for (const endMs = this.clock.nowMs + limitMs; !isReached(); this.clock.runFor(stepMs))
      if (this.clock.nowMs >= endMs) return false;
    return true;
  }

  private createBridge(): Bridge {
    const state = JSON.parse(JSON.stringify(this.state)) as SavedState;
    return new Bridge(
      { config: { ...DEFAULT_CONFIG, trace: this.trace }, state, hostNumber: 1, seed: 1 },
      {
        sendFrame: (frame): boolean => this.see(frame),
        writeReceiver: (bytes): void => this.line.fromBridge(bytes),
        setBaud: (baud): void => void (this.link === 'serial' && (this.receiver.hostBaud = baud)),
        saveState: (saved): void => void (this.state = saved),
        notify: (notice): void => this.onNotice(notice),
      },
      this.clock.nowMs,
    );
  }

  private see(frame: CanFrame): true {
    this.judge.see(frame);
    const { pgn, src } = headerOf(frame.id);
    if (pgn === addressClaimPgn.pgn) this.address = src;
    else if (pgn === GROUP_FUNCTION_PGN) this.acknowledges.receive(frame, this.clock.nowMs);
    else if (framingOf(pgn) !== 'fast' || (frame.data[0]! & FRAME_NUMBER_MASK) === 0)
      this.counts.set(pgn, (this.counts.get(pgn) ?? 0) + 1);
    return true;
  }
}
