import { extractField, type PgnDefinition, readPairValue } from '../../../pgn/index.js';
import { type Pair, ParameterError, PgnError } from '../../n2k/group-function.js';
import { allAccepted, type Done, type PgnService } from '../../n2k/pgn-service.js';
import { parseCommand, type ReceiverCommand } from '../../receiver/commands/parse.js';
import type { ReadOutcome } from '../../receiver/session/settings-reader.js';
import type { CommandGate } from './command-gate.js';
import { busSender } from './command-log.js';
import type { CommandStatus } from './command-message.js';
import type { Turns } from './turns.js';

/** What setting some fields takes: a command, nothing at all, or it cannot be done. */
export interface Step {
  readonly fields: readonly string[];
  readonly command?: string;
  /** The command that would bring back what the receiver has now. */
  readonly undo?: string;
  /** A `ParameterError`. `unable` says that it depends on the current settings. */
  readonly error?: number;
}

/** A PGN whose fields are settings of the receiver. */
export interface SettingsPgn<Current> {
  readonly definition: PgnDefinition;
  /** Null when the receiver does not say. */
  read(nowMs: number, done: Done<Current | null>): void;
  report(current: Current): Uint8Array;
  /** Steps for the fields that can be set. Fields that are "not available" are left out of `values`. */
  plan?(values: Partial<Record<string, number>>, current: Current | null): Step[];
}

interface Plan {
  /** For each pair. */
  readonly codes: readonly number[];
  readonly steps: readonly {
    fields: readonly string[];
    command: ReceiverCommand;
    undo: ReceiverCommand | undefined;
  }[];
}

export const PARAMETER_ERRORS: Record<CommandStatus, number> = {
  accepted: ParameterError.none,
  refused: ParameterError.outOfRange,
  invalid: ParameterError.outOfRange,
  denied: ParameterError.denied,
  'timed-out': ParameterError.unable,
  busy: ParameterError.unable,
  unavailable: ParameterError.unable,
};

/** Answers with the receiver's real settings, and changes them all or not at all. */
export function settingsService<Current>(
  pgn: SettingsPgn<Current>,
  gate: CommandGate,
  turns: Turns,
): PgnService {
  const write: PgnService['write'] = (pairs, src, nowMs, done) => {
    const job = (startMs: number, finish: Done<readonly number[]>): void => {
      const carryOut = (plan: Plan, atMs: number): void =>
        allAccepted(plan.codes)
          ? execute(plan, 0, { pairs, gate, sender: busSender(src), finish }, atMs)
          : finish(plan.codes, atMs);
      const blind = makePlan(pgn, pairs, null);
      const isHopeless = blind.codes.some(
        (code) => code !== ParameterError.none && code !== ParameterError.unable,
      );
      if (isHopeless || (allAccepted(blind.codes) && blind.steps.length <= 1))
        return carryOut(blind, startMs);
      pgn.read(startMs, (current, readMs) => carryOut(makePlan(pgn, pairs, current), readMs));
    };
    turns.take(
      job,
      pairs.map(() => ParameterError.unable),
      nowMs,
      done,
    );
  };
  return {
    definition: pgn.definition,
    read: (nowMs, done) =>
      pgn.read(nowMs, (current, atMs) =>
        done(current === null ? PgnError.unavailable : [pgn.report(current)], atMs),
      ),
    write: pgn.plan && write,
  };
}

function commandOf(text: string | undefined): ReceiverCommand | undefined {
  const parsed = text === undefined ? undefined : parseCommand(text);
  return parsed?.ok ? parsed.command : undefined;
}

function makePlan<Current>(pgn: SettingsPgn<Current>, pairs: readonly Pair[], current: Current | null): Plan {
  const given = pairs.filter(({ value }) => value !== null);
  const values = Object.fromEntries(given.map(({ field, value }) => [field.name, Number(value)]));
  const steps = (pgn.plan?.(values, current) ?? []).map(({ fields, command: text, undo, error }) => {
    // The catalogue knows the receiver's ranges.
    const command = commandOf(text);
    const code =
      error ??
      (text !== undefined && command === undefined ? ParameterError.outOfRange : ParameterError.none);
    return { fields, command, undo: commandOf(undo), code };
  });
  const codeOf = ({ number, field, value }: Pair): number => {
    if (value === null) return ParameterError.none;
    const step = steps.find(({ fields }) => fields.includes(field.name));
    if (step !== undefined) return step.code;
    if (current === null) return ParameterError.unable;
    // A tool that writes back all that it has read is not asking for a change.
    const reported = extractField(pgn.definition, number, pgn.report(current));
    return reported !== null && readPairValue(field, reported, 0) === value
      ? ParameterError.none
      : ParameterError.unsupported;
  };
  return {
    codes: pairs.map(codeOf),
    steps: steps.flatMap(({ fields, command, undo }) => (command ? [{ fields, command, undo }] : [])),
  };
}

interface Change {
  readonly pairs: readonly Pair[];
  readonly gate: CommandGate;
  readonly sender: string;
  readonly finish: Done<readonly number[]>;
}

function execute(plan: Plan, index: number, change: Change, nowMs: number): void {
  const step = plan.steps[index];
  if (step === undefined) return change.finish(plan.codes, nowMs);
  change.gate.runStandard(step.command, change.sender, nowMs, ({ status }, atMs) => {
    if (status === 'accepted') return execute(plan, index + 1, change, atMs);
    const codes = change.pairs.map(({ field }) =>
      step.fields.includes(field.name) ? PARAMETER_ERRORS[status] : ParameterError.unable,
    );
    const undoing = plan.steps.slice(0, index).flatMap(({ undo }) => undo ?? []);
    undoAll(undoing, change, atMs, (undoneMs) => change.finish(codes, undoneMs));
  });
}

function undoAll(
  commands: readonly ReceiverCommand[],
  change: Change,
  nowMs: number,
  done: (nowMs: number) => void,
): void {
  const last = commands.at(-1);
  if (last === undefined) return done(nowMs);
  change.gate.runStandard(last, `${change.sender} (undoing)`, nowMs, (_, atMs) =>
    undoAll(commands.slice(0, -1), change, atMs, done),
  );
}

/** The value of a read, or null when it failed. */
export function valueOf<Value>(outcome: ReadOutcome<Value>): Value | null {
  return outcome.status === 'accepted' ? outcome.value : null;
}

/** The command that sets a value back, where it is known. */
export function restoring(name: string, value: string | number | null | undefined): string | undefined {
  return value === null || value === undefined ? undefined : `$${name},${value}`;
}
