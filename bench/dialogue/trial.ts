import type { SavedState } from '../../src/bridge/state/saved-state.js';
import { RATE_WINDOW_MS } from '../line/allowances.js';
import type { LinkKind } from '../line/imperfect-line.js';
import type { LineFault, LineMessage } from '../line/line-fault.js';
import type { ReceiverKind } from '../soak/receivers.js';
import { type Answer, Installation } from './installation.js';
import { OUTPUTS_OF_OTHERS, type Scenario, type Wish } from './scenarios.js';

/** All that the runs of one dialogue share. */
export interface Stage {
  readonly scenario: Scenario;
  readonly kind: ReceiverKind;
  readonly link: LinkKind;
  readonly state: SavedState;
  /** When the trigger comes. */
  readonly beginMs: number;
}

/** A fault, and the number of the message that it meets, counted from the trigger. */
export interface PlacedFault {
  readonly index: number;
  readonly fault: LineFault;
}

/** What the receiver holds, and what the bus has got in one window. */
export interface Survey {
  readonly running: ReadonlyMap<string, string>;
  readonly saved: ReadonlyMap<string, string>;
  readonly counts: ReadonlyMap<number, number>;
  /** The rates of our port when the window began. */
  readonly outputs: ReadonlyMap<string, number>;
  readonly replyBytes: number;
}

export type Trace = (atMs: number, text: string) => void;

/** One run of a dialogue with at most one fault. It throws on any harm that shows at once. */
export class Trial extends Installation {
  readonly messages: LineMessage[] = [];
  readonly wish: Wish | null;
  answer: Answer | null = null;
  private answeredMs = Infinity;
  private wasGranted = false;
  private hasBegun = false;

  constructor(
    readonly stage: Stage,
    private readonly placed: PlacedFault | null,
    private readonly transcribe?: Trace,
  ) {
    super({ ...stage.kind, ...stage.scenario.receiver }, stage.link, stage.state, transcribe !== undefined);
    const { trigger } = stage.scenario;
    this.wish = typeof trigger === 'string' ? null : trigger;
    this.line.onMessage = (message): LineFault | null => this.meet(message);
    this.onNotice = ({ level, text }): void => transcribe?.(this.clock.nowMs, `${level}: ${text}`);
    this.judge.headingOffsetsDeg = (atMs): number[] =>
      this.biasesDeg(atMs).map((biasDeg) => biasDeg + (stage.scenario.receiver.mountingErrorDeg ?? 0));
  }

  /** Runs up to the trigger, and pulls it. */
  begin(): void {
    const { trigger } = this.stage.scenario;
    this.hasBegun = trigger === 'start';
    this.connect();
    this.clock.runUntil(this.stage.beginMs);
    this.hasBegun = true;
    if (trigger === 'reboot') this.line.inflict({ kind: 'reboot', banner: true });
    if (this.wish !== null) this.ask(this.wish.request, (answer) => this.hear(answer));
  }

  survey(): Survey {
    const { receiver, line } = this;
    const [outputs, earlierBytes] = [new Map(receiver.outputs), line.replyBytes];
    this.counts.clear();
    this.clock.runFor(RATE_WINDOW_MS);
    return {
      running: receiver.snapshot('running'),
      saved: receiver.snapshot('saved'),
      counts: new Map(this.counts),
      outputs,
      replyBytes: line.replyBytes - earlierBytes,
    };
  }

  settingOf(name: string): number {
    return Number(this.receiver.setting(name)?.[0]);
  }

  /** The biases with which a heading of that moment may go out: never one that nobody asked for. */
  private biasesDeg(atMs: number): number[] {
    const oldDeg = this.stage.scenario.rememberedBiasDeg ?? 0;
    const [name, newDeg = 0] = this.wish?.setting ?? [];
    if (name !== 'JATT,HBIAS' || atMs < this.stage.beginMs) return [oldDeg];
    if (atMs <= this.answeredMs || this.answer === 'unknown') return [oldDeg, newDeg];
    return [this.answer === 'done' ? newDeg : oldDeg];
  }

  private hear(answer: Answer): void {
    this.transcribe?.(this.clock.nowMs, `the user is told: ${answer}`);
    if (this.answer !== null) this.judge.fail('a request was answered twice');
    this.answer = answer;
    this.answeredMs = this.clock.nowMs;
    this.watchReceiver();
    // A reboot may have undone it since, which the bridge cannot know yet.
    if (answer === 'done' && !this.wasGranted)
      this.judge.fail(
        `a ${this.wish?.isRefused ? 'refused command' : 'command that had no effect'} was acknowledged`,
      );
  }

  private meet(message: LineMessage): LineFault | null {
    this.watchReceiver();
    const index = this.hasBegun ? this.messages.push(message) - 1 : null;
    const fault = index === this.placed?.index ? this.placed.fault : null;
    const arrow = message.kind === 'command' ? '->' : '<-';
    this.transcribe?.(
      message.atMs,
      `${arrow} ${message.text.trim()}${fault ? `    <<< message ${index} meets the fault` : ''}`,
    );
    return fault;
  }

  private watchReceiver(): void {
    const { receiver, wish } = this;
    if (wish?.setting) this.wasGranted ||= this.settingOf(wish.setting[0]) === wish.setting[1];
    else if (wish?.request === '$JSAVE')
      this.wasGranted ||=
        Number(receiver.savedSetting('JATT,HBIAS')?.[0]) === this.stage.scenario.rememberedBiasDeg;
    else this.wasGranted = true;
    for (const [output, rateHz] of Object.entries(OUTPUTS_OF_OTHERS))
      if (this.stage.scenario.receiver.outputs?.[output] && (receiver.outputs.get(output) ?? 0) < rateHz)
        this.judge.fail(`an output of others was slowed: ${output}`);
  }
}
