import { parseCommand, type ReceiverCommand } from '../commands/parse.js';
import { ASKED_FOR, type OutputRates } from '../plan/outputs.js';
import { portLoad } from '../plan/plan.js';
import { backOffMs } from './belief.js';
import { type Fact, LISTING, SERIAL_NUMBER } from './facts.js';
import type { Knowledge } from './knowledge.js';
import type { PortOutput } from './port-output.js';
import { shapesHeading } from './read-back.js';
import type { Wanted, WantedFact, WantedSetting } from './wanted.js';

export type Action =
  | { readonly kind: 'read'; readonly fact: Fact; readonly question: string }
  | { readonly kind: 'set'; readonly command: ReceiverCommand }
  | { readonly kind: 'baud'; readonly baud: number }
  /** `hasty` does not wait for the reply. A `probe` tries again what the plan has given up. */
  | {
      readonly kind: 'output';
      readonly output: PortOutput;
      readonly hz: number;
      readonly manner: 'planned' | 'hasty' | 'probe';
    };

/** `vital` goes before users' changes, `set-up` takes turns with them, and `routine` waits for a quiet moment. */
export type Urgency = 'vital' | 'set-up' | 'routine';

export interface Step {
  readonly action: Action;
  readonly urgency: Urgency;
  /** It waits until then. */
  readonly atMs: number;
}

type Steps = Generator<Step, void, void>;

const NOW = -Infinity;
/** Two readings that agree, with room for a garbled one and for the questions that a receiver lacks. */
const FREE_READINGS = 8;
const FREE_WRITES = 3;
/** The longest waits between tries, for what people steer by and for the rest. */
const LONGEST_MS = { vital: 4000, usual: 60_000, blind: 1_800_000 };
/** A setting that cannot be read back is sent twice, since the line may garble it once. */
const BLIND_WRITES = 2;
const UNHURRIED_MS = 1300;
const SILENT_MS = 200;
/** For a receiver that talks but does not answer. The last delay repeats. A stranger may be of another make. */
const UNANSWERED_MS = {
  expected: [0, 250, 1000, 2000],
  stranger: [0, 250, 1000, 2000, 4000, 4000, 10_000, 60_000, 300_000],
};
const LISTING_AFTER_WRITE_MS = { proven: 500, unproven: 4000 };

/** The next command for the receiver, which may have to wait; null when it is as wanted. */
export function reconcile(
  wanted: Wanted,
  knowledge: Knowledge,
  quietAtMs: (fromMs: number) => number,
  nowMs: number,
): Step | null {
  let soonest: Step | null = null;
  let soonestRoutine: Step | null = null;
  for (const step of differences(wanted, knowledge, nowMs)) {
    if (step.urgency === 'routine') {
      if (step.atMs < (soonestRoutine?.atMs ?? Infinity)) soonestRoutine = step;
    } else if (step.atMs <= nowMs) {
      return step;
    } else if (step.atMs < (soonest?.atMs ?? Infinity)) {
      soonest = step;
    }
  }
  if (soonestRoutine === null) return soonest;
  const atMs = quietAtMs(Math.max(nowMs, soonestRoutine.atMs));
  return atMs < (soonest?.atMs ?? Infinity) ? { ...soonestRoutine, atMs } : soonest;
}

/** Mounting comes first, then heading and position, then the rest. */
function* differences(wanted: Wanted, knowledge: Knowledge, nowMs: number): Steps {
  const { outputs } = knowledge;
  if (wanted.isDraining && outputs.survey.state !== 'none') yield* outputSteps(wanted, knowledge);
  if (!wanted.isHeard || knowledge.silences.count > 0) return yield contactStep(wanted, knowledge);
  yield* factSteps(wanted.identity, knowledge, 'vital', nowMs);
  if (knowledge.serialNumber === null) return;
  if (wanted.awaitsListing && !outputs.isSurveyed) yield* listingSteps(knowledge);
  for (const setting of wanted.mounting) yield* settingSteps(setting, knowledge, 'vital', nowMs);
  if (wanted.isContactOnly) return;
  if (wanted.baud !== null)
    yield { action: { kind: 'baud', baud: wanted.baud.baud }, urgency: 'set-up', atMs: wanted.baud.atMs };
  if (wanted.isDraining && outputs.survey.state !== 'none') return;
  if (!outputs.isSurveyed) yield* listingSteps(knowledge);
  for (const fact of wanted.abilities) yield* factSteps(fact, knowledge, 'set-up', nowMs);
  if (outputs.isSurveyed) yield* outputSteps(wanted, knowledge);
  for (const setting of wanted.settings) yield* settingSteps(setting, knowledge, 'set-up', nowMs);
  for (const fact of wanted.facts) yield* factSteps(fact, knowledge, 'set-up', nowMs);
  if (outputs.survey.state === 'due') yield* listingSteps(knowledge);
  if (outputs.isSurveyed) yield* probeSteps(wanted, knowledge);
}

/** Nothing else is asked of a receiver that is silent, or that has not answered. */
function contactStep({ isHeard, isExpected }: Wanted, { silences }: Knowledge): Step {
  const delaysMs = isExpected ? UNANSWERED_MS.expected : UNANSWERED_MS.stranger;
  const delayMs = isHeard ? delaysMs[Math.min(silences.count, delaysMs.length) - 1]! : SILENT_MS;
  return {
    action: { kind: 'read', fact: SERIAL_NUMBER, question: '$JI' },
    urgency: 'vital',
    atMs: silences.atMs + delayMs,
  };
}

export function nextReadingMs(fact: Fact, knowledge: Knowledge): number {
  const { count, atMs } = knowledge.readingsOf(fact);
  return atMs + backOffMs(count, FREE_READINGS, 250, fact.tolerance ? LONGEST_MS.usual : LONGEST_MS.vital);
}

function* factSteps(
  { fact, sinceMs, refreshMs = Infinity }: WantedFact,
  knowledge: Knowledge,
  urgency: Urgency,
  nowMs: number,
): Steps {
  const belief = knowledge.belief(fact);
  const question = knowledge.questionFor(fact);
  const read = (text: string): Action => ({ kind: 'read', fact, question: text });
  const readyMs = nextReadingMs(fact, knowledge);
  if (question === null) {
    for (const text of fact.questions)
      yield { action: read(text), urgency: 'routine', atMs: knowledge.retryMs(fact, text) };
  } else if (belief.state !== 'confirmed' || belief.atMs < (sinceMs ?? NOW)) {
    yield { action: read(question), urgency, atMs: readyMs };
  } else {
    // This is the time to try again a better question that seemed to be lacking.
    const atMs = Math.max(readyMs, belief.atMs + refreshMs);
    yield { action: read(knowledge.questionFor(fact, nowMs) ?? question), urgency: 'routine', atMs };
  }
}

function* settingSteps(setting: WantedSetting, knowledge: Knowledge, urgency: Urgency, nowMs: number): Steps {
  const { command, readBack, mayWrite } = setting;
  const action: Action = { kind: 'set', command };
  const { count, taken, atMs } = knowledge.writesOf(command.setting?.key ?? '');
  const value = readBack && knowledge.value(readBack.fact, setting.sinceMs);
  const isBlind = readBack === null || knowledge.isUnreadable(readBack.fact);
  if (mayWrite && isBlind && taken < BLIND_WRITES) {
    yield { action, urgency, atMs: atMs + backOffMs(count - taken, FREE_WRITES, 2000, LONGEST_MS.blind) };
  } else if (mayWrite && value !== null && !readBack!.shows(value, knowledge.portName)) {
    const longestMs = shapesHeading(command) ? LONGEST_MS.vital : LONGEST_MS.usual;
    yield { action, urgency, atMs: atMs + backOffMs(count, FREE_WRITES, 1000, longestMs) };
  }
  if (readBack !== null) yield* factSteps({ ...setting, fact: readBack.fact }, knowledge, urgency, nowMs);
}

function* listingSteps(knowledge: Knowledge): Steps {
  const { outputs } = knowledge;
  const { state, listings, atMs: listedMs } = outputs.survey;
  const action: Action = { kind: 'read', fact: LISTING, question: '$JSHOW' };
  const longestMs = state === 'due' ? LONGEST_MS.usual : LONGEST_MS.vital;
  const atMs = Math.max(
    nextReadingMs(LISTING, knowledge),
    listedMs + backOffMs(listings, 4, 1000, longestMs),
  );
  // A long reply would hold up the first heading after a pause, and an output of ours shows that there is no hurry.
  const isOursFlowing = outputs.all.some(
    ({ foundHz, arrivedMs }) => foundHz === 0 && arrivedMs > knowledge.doubtedMs,
  );
  if (state === 'doubted' && listings === 0 && isOursFlowing)
    return yield { action, urgency: 'set-up', atMs: Math.max(atMs, knowledge.doubtedMs + UNHURRIED_MS) };
  if (state !== 'due') return yield { action, urgency: 'set-up', atMs };
  yield { action, urgency: 'routine', atMs: Math.max(atMs, listingAfterWritesMs(outputs.all)) };
}

/**
 * The data proves an output sooner than a listing, and without holding heading up. But later writes must not put
 * off the listing that an unproven output needs, nor the one that confirms a change.
 */
function listingAfterWritesMs(outputs: readonly PortOutput[]): number {
  if (outputs.some(({ listedOnceHz }) => listedOnceHz !== null)) return NOW;
  const writtenMs = (some: readonly PortOutput[]): number[] => some.map(({ writes }) => writes.atMs);
  const unproven = outputs.filter(({ proof }) => proof.state === 'asked');
  return unproven.length > 0
    ? Math.min(...writtenMs(unproven)) + LISTING_AFTER_WRITE_MS.unproven
    : Math.max(...writtenMs(outputs)) + LISTING_AFTER_WRITE_MS.proven;
}

const withRate = (rates: OutputRates, name: string, hz: number): OutputRates => new Map(rates).set(name, hz);

function* outputSteps({ outputs: plan, limits, isDraining }: Wanted, { outputs }: Knowledge): Steps {
  const inForce = outputs.rates();
  const changes = [...new Set([...plan.keys(), ...inForce.keys()])]
    .map((name) => ({ output: outputs.get(name), hz: plan.get(name) ?? 0 }))
    .filter(({ output, hz }) => hz !== output.hz && output.proof.state !== 'probed')
    .filter(({ output }) => isDraining || output.listedOnceHz === null)
    // A rate that was found need not be one that the tables allow.
    .filter(({ output, hz }) => parseCommand(output.commandText(hz)).ok);
  const saving = ({ output, hz }: (typeof changes)[number]): number =>
    portLoad(new Map([[output.name, output.hz - hz]]), limits);
  // Making room first keeps the port from overflowing in between.
  const lowerings = changes.filter(({ output, hz }) => hz < output.hz).sort((a, b) => saving(b) - saving(a));
  const mostLoad = Math.max(1, portLoad(plan, limits));
  const raises = changes.filter(
    ({ output, hz }) => hz > output.hz && portLoad(withRate(inForce, output.name, hz), limits) <= mostLoad,
  );
  for (const { output, hz } of [...lowerings, ...raises]) {
    const { count, atMs } = output.writes;
    const longestMs =
      output.arrivedMs > -Infinity && ASKED_FOR.has(output.name) ? LONGEST_MS.vital : LONGEST_MS.usual;
    yield {
      action: { kind: 'output', output, hz, manner: isDraining ? 'hasty' : 'planned' },
      urgency: isDraining ? 'vital' : 'set-up',
      // An older receiver takes several tries to find the name of an output.
      atMs: atMs + backOffMs(count, 2 * FREE_WRITES, 1000, longestMs),
    };
  }
}

function* probeSteps({ unrefusedOutputs, limits }: Wanted, { outputs }: Knowledge): Steps {
  for (const output of outputs.all) {
    const { name, shortfall, isSilent, proof } = output;
    if (shortfall === null || proof.state === 'probed') continue;
    const hz = isSilent ? 1 : Math.min(...shortfall.ratesHz);
    const isWanted = isSilent || (hz > output.hz && hz <= (unrefusedOutputs.get(name) ?? 0));
    if (isWanted && portLoad(withRate(outputs.rates(), name, hz), limits) <= 1)
      yield {
        action: { kind: 'output', output, hz, manner: 'probe' },
        urgency: 'routine',
        atMs: shortfall.retryMs,
      };
  }
}
