import {
  BOOT_MS,
  FACTORY_BAUD,
  missableMessages,
  OLDEST_MS,
  RECOVERY_MS,
  STALE_MS,
} from '../line/allowances.js';
import { Harm } from '../soak/judge.js';
import { type Dialogue, ROUTINE_ROUND_MS } from './dialogue.js';
import { type PlacedFault, type Survey, type Trace, Trial } from './trial.js';

/** A slow backlog drains through what the data leaves of the port, which is at least a tenth. */
const LONGEST_FAULT_MS = 120_000;
const LONGEST_ANSWER_MS = 30_000;
/** A stall this short leaves data within the stale limit, whatever burst it meets. */
const HARMLESS_STALL_MS = STALE_MS / 2;

/** The first rate that is not full, if any. */
function shortfall(got: Survey, usual: Survey): string | null {
  for (const [output, rateHz] of usual.outputs) {
    const gotHz = got.outputs.get(output) ?? 0;
    if (gotHz < rateHz) return `${output} at ${gotHz} Hz, not ${rateHz}`;
  }
  for (const [pgn, count] of usual.counts) {
    const gotCount = got.counts.get(pgn) ?? 0;
    if (gotCount < count - missableMessages(count, got.replyBytes, FACTORY_BAUD))
      return `${gotCount} of ${pgn}, not ${count}`;
  }
  return null;
}

function differences(
  got: ReadonlyMap<string, string>,
  usual: ReadonlyMap<string, string>,
  prefix = '',
): string[] {
  return [...new Set([...got.keys(), ...usual.keys()])]
    .filter((key) => got.get(key) !== usual.get(key))
    .map((key) => `${prefix}${key} is ${got.get(key) ?? 'off'}, not ${usual.get(key) ?? 'off'}`);
}

/** The ends that agree with what the user was told. */
function rightEnds({ answer }: Trial, { granted, untouched }: Dialogue): Survey[] {
  return answer === 'unknown' ? [granted, untouched] : answer === 'not done' ? [untouched] : [granted];
}

function checkRates(trial: Trial, dialogue: Dialogue): void {
  const { clock, line, judge, wish } = trial;
  clock.runUntil(Math.max(line.soundAtMs, dialogue.stage.beginMs) + RECOVERY_MS);
  const fromMs = clock.nowMs;
  const survey = trial.survey();
  if (wish !== null && !trial.runUntil(() => trial.answer !== null, LONGEST_ANSWER_MS))
    judge.fail('a request was never answered');
  for (const { quantity, valueMs, noValueMs } of judge.sightings)
    if (noValueMs > fromMs || valueMs < fromMs) judge.fail(`full rates are not back: no ${quantity}`);
  const shortfalls = rightEnds(trial, dialogue).map((usual) => shortfall(survey, usual));
  if (!shortfalls.includes(null)) judge.fail(`full rates are not back: ${shortfalls[0]}`);
}

/** What costs no rate may wait for the next routine reading to be found. */
function checkLeftovers(trial: Trial, dialogue: Dialogue): void {
  const { receiver } = trial;
  const leftovers = (): string[][] =>
    rightEnds(trial, dialogue).map(({ running, saved }) => [
      ...differences(receiver.snapshot('running'), running),
      // A save that a reboot has overtaken keeps what was in force by then.
      ...(trial.wish?.request === '$JSAVE' && trial.answer !== 'not done'
        ? []
        : differences(receiver.snapshot('saved'), saved, 'saved ')),
    ]);
  if (!trial.runUntil(() => leftovers().some(({ length }) => length === 0), ROUTINE_ROUND_MS, 1000))
    trial.judge.fail(`something stray is left behind: ${leftovers()[0]?.join('; ')}`);
}

/** Whatever the user was told, what is in force must not change by itself. */
function checkPowerCut(trial: Trial, { survivedCuts }: Dialogue): void {
  const { judge, clock, wish, stage } = trial;
  if (stage.scenario.rememberedBiasDeg === undefined && !wish?.setting) return;
  const kept = ['JATT,HBIAS', 'JMASK'].map((name) => ({ name, value: trial.settingOf(name) }));
  // Nothing else outlasts the cut, so the same things need not be tried twice.
  const lasting = JSON.stringify([trial.state, [...trial.receiver.snapshot('saved')], kept]);
  if (survivedCuts.has(lasting)) return;
  const offsetDeg = trial.settingOf('JATT,HBIAS') + (stage.scenario.receiver.mountingErrorDeg ?? 0);
  judge.headingOffsetsDeg = (): number[] => [offsetDeg];
  const cutMs = clock.nowMs;
  trial.cutPower();
  const lost = (): string[] => [
    ...kept.filter(({ name, value }) => trial.settingOf(name) !== value).map(({ name }) => name),
    ...judge.sightings.filter(({ valueMs }) => valueMs <= cutMs).map(({ quantity }) => quantity),
  ];
  if (!trial.runUntil(() => lost().length === 0, BOOT_MS + RECOVERY_MS))
    judge.fail(`something is lost in a later power cut: ${lost().join(', ')}`);
  survivedCuts.add(lasting);
}

function check(trial: Trial, dialogue: Dialogue, placed: PlacedFault | null): void {
  const { line, clock, judge, wish } = trial;
  const fault = placed?.fault;
  trial.begin();
  if (
    fault?.kind === 'stall' &&
    fault.ms <= HARMLESS_STALL_MS &&
    dialogue.stage.scenario.trigger !== 'reboot'
  )
    judge.soonestAlarmMs = STALE_MS - (OLDEST_MS - STALE_MS);
  const isOver = (): boolean =>
    trial.messages.length > (placed?.index ?? -1) && clock.nowMs >= line.soundAtMs;
  if (!trial.runUntil(isOver, ROUTINE_ROUND_MS + LONGEST_FAULT_MS)) judge.fail('the backlog never drains');
  checkRates(trial, dialogue);
  if (placed === null && wish !== null && !wish.isRefused && trial.answer !== 'done')
    judge.fail('a sound request was not acknowledged');
  checkLeftovers(trial, dialogue);
  judge.soonestAlarmMs = 0;
  checkPowerCut(trial, dialogue);
}

/** Runs one case, and gives the harm that it does, if any. */
export function harmOf(dialogue: Dialogue, placed: PlacedFault | null, trace?: Trace): string | null {
  const trial = new Trial(dialogue.stage, placed, trace);
  try {
    check(trial, dialogue, placed);
    return null;
  } catch (error) {
    trace?.(trial.clock.nowMs, error instanceof Harm ? 'harm' : String((error as Error).stack));
    return error instanceof Harm ? error.rule : `the bridge threw: ${String(error)}`;
  }
}
