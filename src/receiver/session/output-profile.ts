import type { Notice } from '../../notice.js';
import { checkedCommand } from '../commands/parse.js';
import type { DataKind, DataNeeds } from '../needs.js';
import { BASIC_SUBSCRIPTION, type Identification } from './identity.js';
import { rateCommandText } from './outputs.js';
import {
  findLowered,
  givenRateHz,
  type Limits,
  type Lowered,
  needsHeading,
  planOutputs,
  portLoad,
  sufficientBaud,
} from './plan.js';
import { fieldsOf, fieldsOfEach, numberOf } from './reply-fields.js';
import { insist, type Steps } from './steps.js';

export interface ProfileReport {
  /** All that the receiver's port sends, in Hz by output name. */
  readonly outputs: Readonly<Record<string, number>>;
  /** The estimated share of a serial port's bandwidth that the outputs take. */
  readonly portLoad: number | null;
  readonly lowered: readonly Lowered[];
  /** The baud rate at which bandwidth would lower nothing; null when it lowers nothing now, or none would do. */
  readonly baudNeeded: number | null;
}

/** An output that runs faster than it was found, and so shows whether the receiver still holds our set-up. */
export interface RaisedOutput {
  readonly name: string;
  readonly foundHz: number;
  readonly hz: number;
}

export const NO_REPORT: ProfileReport = { outputs: {}, portLoad: null, lowered: [], baudNeeded: null };

/** What the receiver's port sends: what was found there, and what we added. */
export class OutputProfile {
  /** The rate of the receiver's port; null where bandwidth is no concern. */
  baud: number | null = null;
  identification: Identification | null = null;

  private found = new Map<string, number>();
  private inForce = new Map<string, number>();
  private readonly refusedHz = new Map<string, number[]>();
  private readonly highestHz = new Map<DataKind, number>();

  get fastestHz(): number {
    return Math.max(0, ...this.inForce.values());
  }

  raisedOutputs(): RaisedOutput[] {
    return [...this.inForce]
      .map(([name, hz]) => ({ name, hz, foundHz: this.found.get(name) ?? 0 }))
      .filter(({ hz, foundHz }) => hz > foundHz);
  }

  /** Learns what the port sends now. True when the receiver has lost outputs that we had turned on. */
  *survey(linkBaud: number | null): Steps<boolean> {
    const outcome = yield* insist(checkedCommand('$JSHOW'));
    const lines = outcome.status === 'accepted' ? outcome.lines : [];
    const shown = shownOutputs(lines);
    const raised = this.raisedOutputs();
    this.baud = portBaud(lines, linkBaud);
    this.inForce = shown;
    this.found = new Map(shown);
    for (const { name, hz, foundHz } of raised) if (shown.get(name) === hz) this.found.set(name, foundHz);
    this.refusedHz.clear();
    return raised.some(({ name, hz }) => (shown.get(name) ?? 0) < hz);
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
      const { status } = yield* insist(checkedCommand(rateCommandText(name, hz)));
      if (status === 'accepted') this.inForce.set(name, hz);
      else if (hz < fromHz) this.found.set(name, fromHz);
      else this.refusedHz.set(name, [...(this.refusedHz.get(name) ?? []), hz]);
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
    const load = portLoad(this.inForce, limits);
    // Nobody expects heading of a receiver that has none.
    const lowered = this.lowered(needs).filter(({ kind }) => limits.hasHeading || !needsHeading(kind));
    const isTooSlow = load > 1 || lowered.some(({ cause }) => cause === 'bandwidth');
    return {
      outputs: Object.fromEntries([...this.inForce].filter(([, hz]) => hz > 0)),
      portLoad: this.baud === null ? null : Math.round(load * 100) / 100,
      lowered,
      baudNeeded: isTooSlow ? sufficientBaud(needs, limits) : null,
    };
  }

  private limits(): Limits {
    return {
      baud: this.baud,
      subscription: this.identification?.subscription ?? BASIC_SUBSCRIPTION,
      hasHeading: this.identification?.identity.hasHeading ?? true,
      found: this.found,
      refusedHz: this.refusedHz,
    };
  }
}

export function describeReport({ outputs, portLoad, lowered, baudNeeded }: ProfileReport): Notice {
  const listed = (cause: Lowered['cause']): string =>
    lowered
      .filter((each) => each.cause === cause)
      .map(({ kind, wantedHz, givenHz }) => {
        const words = kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
        return `${words} from ${Number(wantedHz.toFixed(2))} to ${givenHz} Hz`;
      })
      .join(', ');
  const rates = Object.entries(outputs).map(([name, hz]) => `${name} ${hz}`);
  const share = portLoad === null ? '' : `, about ${Math.round(portLoad * 100)} % of what it can carry`;
  const problems: string[] = [];
  if (listed('receiver')) problems.push(`Lowered to what the receiver can give: ${listed('receiver')}.`);
  if (listed('bandwidth')) problems.push(`Lowered to fit the port: ${listed('bandwidth')}.`);
  if (baudNeeded !== null) problems.push(`${baudNeeded} baud would carry it all.`);
  else if (listed('bandwidth') || (portLoad ?? 0) > 1) problems.push('No baud rate would carry it all.');
  const sending =
    rates.length > 0 ? `The port sends (Hz) ${rates.join(', ')}${share}.` : 'The port sends nothing.';
  return {
    level: problems.length > 0 ? 'warning' : 'info',
    topic: 'receiver outputs',
    text: [sending, ...problems].join(' '),
  };
}

/** Lines about another port end in its name, and those about this one in the rate. */
function shownOutputs(lines: readonly string[]): Map<string, number> {
  const outputs = new Map<string, number>();
  for (const [group, ...fields] of fieldsOfEach(lines, '$>JSHOW')) {
    const hz = numberOf(fields.pop()) ?? 0;
    const name = fields.join(',');
    if (hz <= 0) continue;
    if (group === 'BIN') outputs.set(`Bin${name}`, hz);
    if (group === 'ASC') outputs.set(name.replace(/^H[EC](?=...$)|^(PSAT,)?(?=(HPR|GBS)$)/, 'GP'), hz);
  }
  return outputs;
}

/** A USB port ignores the rate that the host sets, and a serial server hides it. */
function portBaud(lines: readonly string[], linkBaud: number | null): number | null {
  const shown = numberOf(fieldsOfEach(lines, '$>JSHOW,BAUD').find((fields) => fields.length === 1)?.[0]);
  if (linkBaud !== null) return Math.max(linkBaud, shown ?? 0);
  const isSerialPort = /^PORT[A-D]$/.test(fieldsOf(lines, '$>JSHOW,THISPORT')?.[0] ?? '');
  return (isSerialPort && shown) || null;
}
