import { SERIAL_PORTS } from '../commands/argument.js';
import { checkedCommand } from '../commands/parse.js';
import type { DataKind, DataNeeds } from '../needs.js';
import type { CommandOutcome } from './command-queue.js';
import { BASIC_SUBSCRIPTION, type Identification } from './identity.js';
import type { ProfileReport } from './output-report.js';
import { arrivalKeyOf, ASKED_FOR, rateCommandText, spellingsOf, usualNameOf } from './outputs.js';
import {
  findLowered,
  findOmitted,
  givenRateHz,
  headingGapMs,
  type Limits,
  type Lowered,
  needsHeading,
  planOutputs,
  portLoad,
  sufficientBaud,
} from './plan.js';
import { planRelief } from './relief.js';
import { fieldsOf, fieldsOfEach, numberOf } from './reply-fields.js';
import { insist, type Steps } from './steps.js';

/** An output that runs faster than it was found, and so shows whether the receiver still holds our set-up. */
export interface RaisedOutput {
  readonly name: string;
  readonly foundHz: number;
  readonly hz: number;
}

/** What the receiver's port sends: what was found there, and what we added. */
export class OutputProfile {
  /** The rate of the receiver's port; null where bandwidth is no concern. */
  baud: number | null = null;
  /** As `$JSHOW` names it, if it does. */
  portName: string | null = null;
  /** The `$JMODE` switches that `$JSHOW` lists as on. */
  modes: readonly string[] = [];
  identification: Identification | null = null;

  private found = new Map<string, number>();
  private inForce = new Map<string, number>();
  private readonly refusedHz = new Map<string, number[]>();
  private readonly highestHz = new Map<DataKind, number>();
  /** The name to ask by, where it is not the usual one. It outlasts a restart of the receiver. */
  private readonly spellings = new Map<string, string>();
  /** The arrival keys of what has come since the survey. */
  private readonly arrived = new Set<string>();
  /** Outputs that did not come at the rate given. They stay on, since some come only with a fix or a satellite. */
  private readonly silent = new Map<string, number>();

  get fastestHz(): number {
    return Math.max(0, ...this.inForce.values());
  }

  get load(): number {
    return portLoad(this.inForce, this.limits());
  }

  raisedOutputs(): RaisedOutput[] {
    return [...this.inForce]
      .map(([name, hz]) => ({ name, hz, foundHz: this.found.get(name) ?? 0 }))
      .filter(({ hz, foundHz }) => hz > foundHz);
  }

  /** The outputs that we count on and that have not arrived yet, with their rates. */
  awaited(): [name: string, hz: number][] {
    return [...this.inForce].filter(
      ([name, hz]) => hz > 0 && ASKED_FOR.has(name) && !this.arrived.has(arrivalKeyOf(name)),
    );
  }

  /** True for the first message of its kind, which may change what is known. */
  see(arrivalKey: string): boolean {
    if (this.arrived.has(arrivalKey)) return false;
    this.arrived.add(arrivalKey);
    const gives = ([name, hz]: [string, number]): boolean => hz > 0 && arrivalKeyOf(name) === arrivalKey;
    if ([...this.inForce].some(gives)) return true;
    const late = [...this.silent].findLast(gives);
    if (late === undefined) return false;
    this.silent.delete(late[0]);
    this.inForce.set(...late);
    return true;
  }

  /** The next plan asks by another name, or for another output. */
  giveUp(name: string, hz: number): void {
    this.inForce.delete(name);
    this.found.delete(name);
    if (!this.tryNextSpelling(name)) this.silent.set(name, hz);
  }

  /** Learns what the port sends now. True when the receiver has lost outputs that we had turned on. */
  *survey(linkBaud: number | null): Steps<boolean> {
    const outcome = yield* insist(checkedCommand('$JSHOW'));
    const lines = outcome.status === 'accepted' ? outcome.lines : [];
    const shown = new Map<string, number>();
    for (const [spelling, hz] of shownOutputs(lines)) {
      const name = usualNameOf(spelling);
      shown.set(name, hz);
      if (spellingsOf(name).includes(spelling)) this.spellings.set(name, spelling);
    }
    const raised = this.raisedOutputs();
    this.portName = fieldsOf(lines, '$>JSHOW,THISPORT')?.[0] ?? null;
    this.modes = fieldsOf(lines, '$>JSHOW,MODES') ?? [];
    this.baud = portBaud(lines, this.portName, linkBaud);
    this.inForce = shown;
    this.found = new Map(shown);
    for (const { name, hz, foundHz } of raised) if (shown.get(name) === hz) this.found.set(name, foundHz);
    for (const known of [this.refusedHz, this.silent, this.arrived]) known.clear();
    return raised.some(({ name, hz }) => (shown.get(name) ?? 0) < hz);
  }

  /** Slows outputs until the port can catch up. Says what it changed of those that others had turned on. */
  *relieve(): Steps<string[]> {
    const changes: string[] = [];
    for (const [name, hz] of planRelief(this.inForce, this.limits())) {
      const foundHz = this.found.get(name) ?? 0;
      if ((yield* this.setRate(name, hz)) !== 'accepted' || hz >= foundHz) continue;
      changes.push(`${name} from ${foundHz} to ${hz} Hz`);
      this.found.set(name, hz);
    }
    return changes;
  }

  /** Changes rates until the port sends what the needs call for, planning again around each refusal. */
  *apply(needs: DataNeeds): Steps<void> {
    for (;;) {
      this.highestHz.clear();
      const plan = planOutputs(needs, this.limits());
      const changes = [...new Set([...plan.keys(), ...this.inForce.keys()])]
        .map((name) => ({ name, hz: plan.get(name) ?? 0, fromHz: this.inForce.get(name) ?? 0 }))
        .filter(({ hz, fromHz }) => hz !== fromHz);
      // Making room first keeps the port from overflowing in between.
      const change = changes.find(({ hz, fromHz }) => hz < fromHz) ?? changes[0];
      if (change === undefined) return;

      const { name, hz, fromHz } = change;
      const status = yield* this.setRate(name, hz);
      if (status === 'accepted') continue;
      if (hz < fromHz) this.found.set(name, fromHz);
      else if (fromHz === 0 && status === 'timed-out') this.giveUp(name, hz);
      else if (fromHz > 0 || !this.tryNextSpelling(name))
        this.refusedHz.set(name, [...(this.refusedHz.get(name) ?? []), hz]);
    }
  }

  highestRateHz(kind: DataKind, needs: DataNeeds): number {
    const hz =
      this.highestHz.get(kind) ??
      givenRateHz(kind, planOutputs({ ...needs, [kind]: Infinity }, this.limits()));
    this.highestHz.set(kind, hz);
    return hz;
  }

  lowered(needs: DataNeeds): Lowered[] {
    return findLowered(needs, this.inForce, this.limits());
  }

  report(needs: DataNeeds): ProfileReport {
    const limits = this.limits();
    const { load, inForce } = this;
    // Nobody expects heading of a receiver that has none.
    const lowered = this.lowered(needs).filter(({ kind }) => limits.hasHeading || !needsHeading(kind));
    const omitted = findOmitted(needs, inForce, limits);
    const isTooSlow = load > 1 || omitted.length > 0 || lowered.some(({ cause }) => cause === 'bandwidth');
    const awaited = new Map(this.awaited());
    const gapMs = this.baud === null ? Infinity : headingGapMs(inForce, limits);
    return {
      outputs: Object.fromEntries([...inForce].filter(([name, hz]) => hz > 0 && !awaited.has(name))),
      portLoad: this.baud === null ? null : Math.round(load * 100) / 100,
      lowered,
      omitted,
      silent: [...this.silent.keys()],
      headingGapMs: gapMs === Infinity ? null : Math.ceil(gapMs / 10) * 10,
      baudNeeded: isTooSlow ? sufficientBaud(needs, limits) : null,
    };
  }

  private *setRate(name: string, hz: number): Steps<CommandOutcome['status']> {
    const { status } = yield* insist(checkedCommand(rateCommandText(this.spellings.get(name) ?? name, hz)));
    if (status === 'accepted') this.inForce.set(name, hz);
    return status;
  }

  /** False after the last, when it starts again with the first. */
  private tryNextSpelling(name: string): boolean {
    const spellings = spellingsOf(name);
    const next = spellings[spellings.indexOf(this.spellings.get(name) ?? name) + 1];
    this.spellings.set(name, next ?? name);
    return next !== undefined;
  }

  private limits(): Limits {
    return {
      baud: this.baud,
      subscription: this.identification?.subscription ?? BASIC_SUBSCRIPTION,
      hasHeading: this.identification?.identity.hasHeading ?? true,
      found: this.found,
      // To a plan, refusing 1 Hz means not knowing the message.
      refusedHz: new Map([
        ...this.refusedHz,
        ...[...this.silent.keys()].map((name): [string, number[]] => [name, [1]]),
      ]),
    };
  }
}

/** Lines about another port end in its name, and those about this one in the rate. */
function shownOutputs(lines: readonly string[]): Map<string, number> {
  const outputs = new Map<string, number>();
  for (const [group, ...fields] of fieldsOfEach(lines, '$>JSHOW')) {
    const hz = numberOf(fields.pop()) ?? 0;
    if (hz <= 0) continue;
    if (group === 'BIN') outputs.set(`Bin${fields.join(',')}`, hz);
    if (group === 'ASC') outputs.set(fields.join(','), hz);
  }
  return outputs;
}

/**
 * The receiver's own word counts: a USB port ignores the rate that the host sets, and a converter hides it.
 * Only a port that names itself as none of the serial ones has no limit.
 */
function portBaud(lines: readonly string[], portName: string | null, linkBaud: number | null): number | null {
  if (linkBaud === null && portName !== null && !SERIAL_PORTS.includes(portName)) return null;
  return numberOf(fieldsOfEach(lines, '$>JSHOW,BAUD').find((fields) => fields.length === 1)?.[0]) || linkBaud;
}
