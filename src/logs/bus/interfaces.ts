import { UserError } from '../../support/errors.js';

/** Damage can make up any number of names. */
const MOST_INTERFACES = 32;
const OTHERS = '(others)';

export interface LogInterface<State> {
  readonly name: string;
  records: number;
  readonly isWanted: boolean;
  readonly state: State;
}

/** The interfaces that a log names, each with a state of its own. The name '' stands for none. */
export class LogInterfaces<State> {
  private readonly byName = new Map<string, LogInterface<State>>();
  private last: LogInterface<State> | null = null;

  constructor(
    private readonly wanted: string | undefined,
    private readonly createState: () => State,
  ) {}

  get all(): LogInterface<State>[] {
    return [...this.byName.values()];
  }

  /** Counts a record of this interface. */
  count(name: string): LogInterface<State> {
    const found = this.last?.name === name ? this.last : (this.byName.get(name) ?? this.add(name));
    found.records++;
    return (this.last = found);
  }

  demandWanted(): void {
    if (this.wanted === undefined || this.byName.has(this.wanted)) return;
    const names = [...this.byName.keys()].filter(Boolean);
    const others = names.length === 0 ? 'It names no interfaces' : `It has ${names.join(', ')}`;
    throw new UserError(`The log has no interface ${this.wanted}. ${others}.`);
  }

  private add(given: string): LogInterface<State> {
    const name = this.byName.size < MOST_INTERFACES || given === this.wanted ? given : OTHERS;
    const isWanted = this.wanted === undefined || name === this.wanted;
    const entry = this.byName.get(name) ?? { name, records: 0, isWanted, state: this.createState() };
    this.byName.set(name, entry);
    return entry;
  }
}
