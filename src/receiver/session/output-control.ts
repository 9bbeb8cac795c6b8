import type { Notify } from '../../support/notice.js';
import { BAUD_RATES } from '../commands/tables/system.js';
import type { LinkTiming } from '../link-timing.js';
import type { DataKind, DataNeeds } from '../needs.js';
import { type Limits, portLoad } from '../plan/plan.js';
import { planDrain } from '../plan/relief.js';
import { NO_REPORT, type ProfileReport } from '../plan/report.js';
import type { Contact } from './contact.js';
import type { Trace } from './exchange.js';
import { PORT_BAUD } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { OverloadWatch } from './overload.js';
import { PortPlan } from './port-plan.js';
import type { RateWindow } from './rate-meter.js';
import type { RememberedSettings } from './remembered.js';
import { limitsOf, type Wishes } from './wanted.js';

interface OutputControlParts {
  readonly knowledge: Knowledge;
  readonly timing: LinkTiming;
  readonly contact: Contact;
  readonly remembered: RememberedSettings;
  readonly trace: Trace;
  readonly notify: Notify;
}

type OutputWishes = Pick<
  Wishes,
  'needs' | 'limits' | 'outputs' | 'unrefusedOutputs' | 'isDraining' | 'awaitsListing'
>;

/** Chooses the outputs that meet the needs and fit the port, and judges them by the rates that arrive. */
export class OutputControl {
  readonly overload: OverloadWatch;
  private lastPlan: PortPlan | null = null;

  constructor(
    public needs: DataNeeds,
    private readonly parts: OutputControlParts,
  ) {
    this.overload = new OverloadWatch(parts.timing, parts.notify);
  }

  /** Null where it is no limit, or is not known. */
  get portBaud(): number | null {
    const { knowledge, contact } = this.parts;
    return contact.baud === null && knowledge.last(PORT_BAUD) === null
      ? null
      : knowledge.portBaud(contact.baud);
  }

  /** Behind a converter the port's rate is unknown until the receiver has told it. */
  mayBeBacklogged(): boolean {
    const isRateKnown = this.parts.knowledge.last(PORT_BAUD) !== null;
    return (isRateKnown ? [this.portBaud] : BAUD_RATES).some((baud) => this.overload.isNeverIdle(baud));
  }

  plan(): PortPlan {
    const { knowledge, remembered, contact } = this.parts;
    const limits = {
      ...limitsOf(knowledge, remembered.settings, contact.baud),
      excessShare: this.overload.excess.share,
    };
    if (!this.lastPlan?.isFor(this.needs, limits)) this.lastPlan = new PortPlan(this.needs, limits);
    return this.lastPlan;
  }

  highestRateHz(kind: DataKind): number | null {
    return this.hasSurvey() ? this.plan().highestRateHz(kind) : null;
  }

  report(): ProfileReport {
    return this.hasSurvey() ? this.plan().report(this.parts.knowledge.outputs) : NO_REPORT;
  }

  wishes(): OutputWishes {
    const { knowledge, timing } = this.parts;
    const { outputs } = knowledge;
    const plan = this.plan();
    const isDraining = this.overload.isBacklogged;
    const kept = outputs.rates(({ foundHz, isRelieved }) => (isRelieved ? 0 : foundHz));
    return {
      needs: this.needs,
      limits: plan.limits,
      outputs: isDraining ? planDrain(outputs.rates(), kept) : plan.outputs,
      unrefusedOutputs: plan.unrefusedOutputs,
      isDraining,
      awaitsListing: this.hasSurvey() ? isDraining && !timing.hasClock : this.mayBeBacklogged(),
    };
  }

  /** Judges how full the port is. This much is done for a receiver that we may not change, too. */
  judgeLoad(window: RateWindow, nowMs: number): void {
    const { overload } = this;
    const { knowledge, timing, trace } = this.parts;
    const wasBacklogged = overload.isBacklogged;
    const listedLoad = (): number => portLoad(knowledge.outputs.rates(), this.plan().limits);
    overload.judge(window, this.portBaud, listedLoad, nowMs);
    // Two listings may have been garbled alike.
    const measuredBaud = BAUD_RATES.find((baud) => baud < (this.portBaud ?? 0) && overload.isHeldTo(baud));
    if (measuredBaud !== undefined) knowledge.noteMeasuredBaud(measuredBaud, nowMs);
    if (overload.isBacklogged === wasBacklogged) return;
    if (wasBacklogged) return trace('= the backlog has drained', nowMs);
    trace(`= the port is full, and ${Math.round(timing.delayMs)} ms behind`, nowMs);
    // A listing that the backlog has cut short may hold its cause, so it comes before the rates go up again.
    if (knowledge.outputs.survey.state === 'due') knowledge.outputs.doubt(nowMs);
  }

  /** Relieves an overloaded port, or else checks each output's rate. True when the receiver seems to have restarted. */
  judgeRates(window: RateWindow, isReplyAwaited: boolean, nowMs: number): boolean {
    const { overload } = this;
    const { outputs, silences } = this.parts.knowledge;
    const limits = (): Limits => this.plan().limits;
    if (overload.isBacklogged) {
      overload.relieve(window, outputs, limits, nowMs);
      return false;
    }
    overload.weigh(outputs, limits, nowMs);
    // Silence teaches nothing, so a window without data counts only while the receiver answers.
    const isSilence = window.outputs.size === 0 && (silences.count > 0 || isReplyAwaited);
    const isTelling = window.isWhole && !isSilence && !overload.mayMislead(window, this.portBaud, nowMs);
    return isTelling && outputs.judge(window, nowMs);
  }

  private hasSurvey(): boolean {
    return this.parts.knowledge.outputs.survey.state !== 'none';
  }
}
