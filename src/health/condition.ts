/** A fault stops the bridge from doing its job, a warning makes it do less than it should, and a note is only worth knowing. */
export const SEVERITIES = ['fault', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** In the order in which the data flows. */
export const STAGES = ['receiver', 'fix', 'bridge', 'bus'] as const;
export type StageName = (typeof STAGES)[number];

/** One thing that is wrong now. Plain data, fit for JSON. */
export interface Condition {
  /** Never changes from release to release, as the words may. */
  readonly code: string;
  readonly severity: Severity;
  readonly stage: StageName;
  /** A few words, with no full stop. */
  readonly summary: string;
  /** Whole sentences, which make sense without the summary. */
  readonly cause: string;
  readonly cure: string;
  /** Tells two conditions of one code apart, such as those of two devices. */
  readonly about?: string;
}

export interface LogRule {
  readonly topic: string;
  /** What the log says once it is over, if anything. */
  readonly ended?: string;
  /** How long it must last to be worth a line. */
  readonly afterMs?: number;
  /** How long it must stay away to count as over, for one that comes and goes. */
  readonly lingerMs?: number;
}

interface Heading extends Pick<Condition, 'code' | 'severity' | 'stage'> {
  /** Null where only `doctor` finds it, or where the part that meets it says so at once. */
  readonly log: LogRule | null;
}

type Words = Pick<Condition, 'summary' | 'cause' | 'cure' | 'about'> & Partial<Pick<Condition, 'severity'>>;

/** An entry of the catalogue. */
export interface ConditionKind {
  /** As the troubleshooting table shows it. */
  readonly example: Condition;
  readonly log: LogRule | null;
}

/** Defines a kind of condition. Calling the result gives the condition, in words that fit the details. */
export function kind<Details extends unknown[]>(
  { log, ...heading }: Heading,
  words: (...details: Details) => Words,
  ...exampleDetails: NoInfer<Details>
): ConditionKind & ((...details: Details) => Condition) {
  const create = (...details: Details): Condition => ({ ...heading, ...words(...details) });
  return Object.assign(create, { log, example: create(...exampleDetails) });
}

/** What a judge gives: `isWrong && condition()` for each thing that it looks at. */
export type Found = readonly (Condition | false | null)[];

/** One file of the catalogue, and one section of the troubleshooting table. */
export interface Subject<Facts = unknown> {
  readonly title: string;
  readonly kinds: Readonly<Record<string, ConditionKind>>;
  /** Judges a running bridge, the worst first. */
  readonly judge?: (facts: Facts) => Found;
}

/** Among faults a cause comes before its effects. Among the rest, what is wrong with the data comes first. */
const FAULT_ORDER: readonly StageName[] = ['receiver', 'bus', 'fix', 'bridge'];
const OTHER_ORDER: readonly StageName[] = ['fix', 'bridge', 'receiver', 'bus'];

function rankOf({ severity, stage }: Condition): number {
  const order = severity === 'fault' ? FAULT_ORDER : OTHER_ORDER;
  return SEVERITIES.indexOf(severity) * STAGES.length + order.indexOf(stage);
}

export function worstFirst(found: Found): Condition[] {
  return found.filter((each) => each !== false && each !== null).sort((a, b) => rankOf(a) - rankOf(b));
}

export const adviceOf = ({ cause, cure }: Condition): string => `${cause} ${cure}`;
