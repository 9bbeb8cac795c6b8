import { FRESH_STATE, type SavedState } from '../../src/bridge/state/saved-state.js';
import { MODELS } from '../../src/sim/receiver/models.js';
import { LINK_KINDS, type LinkKind } from '../line/imperfect-line.js';
import type { LineMessage } from '../line/line-fault.js';
import { RECEIVER_KINDS, type ReceiverKind } from '../soak/receivers.js';
import { Installation } from './installation.js';
import { biasWish, type Scenario, type ScenarioName, SCENARIOS } from './scenarios.js';
import { type Stage, type Survey, Trial } from './trial.js';

/** A dialogue has ended after a silence longer than a save takes. */
const QUIET_MS = 6000;
const LONGEST_DIALOGUE_MS = 30_000;
/** Every routine question has been asked within this time. */
export const ROUTINE_ROUND_MS = 65_000;

export interface DialogueChoice {
  /** Such as `start/vega/error/serial`. */
  readonly name: string;
  readonly scenario: ScenarioName;
  readonly kind: ReceiverKind;
  readonly link: LinkKind;
}

export const DIALOGUES: readonly DialogueChoice[] = (Object.keys(SCENARIOS) as ScenarioName[]).flatMap(
  (scenario) =>
    RECEIVER_KINDS.filter(({ model }) => MODELS[model].hasHeading).flatMap((kind) =>
      LINK_KINDS.map((link) => ({
        name: `${scenario}/${kind.model}/${kind.unknownReply}/${link}`,
        scenario,
        kind,
        link,
      })),
    ),
);

/** What a perfect line gives. Faults are placed by it, and their outcome is compared with it. */
export interface Dialogue {
  readonly name: string;
  readonly stage: Stage;
  /** By their number from the trigger on. */
  readonly messages: ReadonlyMap<number, LineMessage>;
  /** How things stand in the end with the user's wish granted, and without it. */
  readonly granted: Survey;
  readonly untouched: Survey;
  /** The stored states with which a power cut has done no harm. */
  readonly survivedCuts: Set<string>;
}

/** The bridge writes this state itself, so that it holds whatever the present format does. */
function stateAfterEarlierTrip({ receiver, rememberedBiasDeg }: Scenario, kind: ReceiverKind): SavedState {
  if (rememberedBiasDeg === undefined) return FRESH_STATE;
  const trip = new Installation({ ...kind, ...receiver }, 'serial', FRESH_STATE);
  const mountingDeg = receiver.mountingErrorDeg ?? 0;
  trip.judge.headingOffsetsDeg = (): number[] => [mountingDeg, mountingDeg + rememberedBiasDeg];
  trip.connect();
  trip.clock.runFor(LONGEST_DIALOGUE_MS);
  trip.ask(biasWish(rememberedBiasDeg).request, () => undefined);
  trip.clock.runFor(QUIET_MS);
  return trip.state;
}

function untilQuiet(messages: readonly LineMessage[], beginMs: number): LineMessage[] {
  const end = messages.findIndex(
    ({ atMs }, index) => atMs - (messages[index - 1]?.atMs ?? beginMs) > QUIET_MS,
  );
  return messages.slice(0, end < 0 ? undefined : end);
}

function cleanRun(stage: Stage, durationMs: number): { messages: LineMessage[]; survey: Survey } {
  const trial = new Trial(stage, null);
  // Harm on a perfect line is reported by the case without a fault, and must not hide the other cases.
  trial.judge.isLenient = true;
  trial.begin();
  trial.clock.runFor(durationMs);
  return { messages: [...trial.messages], survey: trial.survey() };
}

export function observeDialogue({ name, scenario: scenarioName, kind, link }: DialogueChoice): Dialogue {
  const scenario: Scenario = SCENARIOS[scenarioName];
  const common = { kind, link, state: stateAfterEarlierTrip(scenario, kind) };
  const start = cleanRun(
    { ...common, scenario: { ...scenario, trigger: 'start' }, beginMs: 0 },
    LONGEST_DIALOGUE_MS,
  );
  // Half a second after a whole one, where the burst is over.
  const settledMs = 1000 * Math.ceil((untilQuiet(start.messages, 0).at(-1)?.atMs ?? 0) / 1000) + 2500;
  const stage = { ...common, scenario, beginMs: scenario.trigger === 'start' ? 0 : settledMs };
  const isRoutine = scenario.trigger === 'routine';
  const { messages, survey } = cleanRun(stage, isRoutine ? ROUTINE_ROUND_MS : LONGEST_DIALOGUE_MS);
  const chosen = isRoutine
    ? [...messages.entries()].filter(
        ([index, { text }]) => messages.findIndex((other) => other.text === text) === index,
      )
    : untilQuiet(messages, stage.beginMs).entries();
  return {
    name,
    stage,
    messages: new Map(chosen),
    granted: survey,
    untouched: start.survey,
    survivedCuts: new Set(),
  };
}
