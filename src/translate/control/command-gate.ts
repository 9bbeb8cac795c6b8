import type { Notify } from '../../support/notice.js';
import { type ControlLevel, permits } from '../../receiver/commands/control-level.js';
import { parseCommand, type ReceiverCommand } from '../../receiver/commands/parse.js';
import { type CommandOutcome, describeFailure, type Done } from '../../receiver/session/reply.js';
import type { ReceiverSession } from '../../receiver/session/session.js';
import { CommandLog } from './command-log.js';
import type { CommandResult, CommandStatus } from './command-message.js';
import { FlashLimit } from './flash-limit.js';

const STATUSES: Record<CommandOutcome['status'], CommandStatus> = {
  accepted: 'accepted',
  refused: 'refused',
  'timed-out': 'timed-out',
  'queue-full': 'busy',
  'link-down': 'unavailable',
  passive: 'unavailable',
};

/** The one way by which commands from outside reach the receiver: checked, limited, logged and remembered. */
export class CommandGate {
  readonly log: CommandLog;
  private readonly flash = new FlashLimit();

  constructor(
    private readonly session: ReceiverSession,
    readonly level: ControlLevel,
    notify: Notify,
  ) {
    this.log = new CommandLog(notify);
  }

  /** Whether the schedule, the node's own settings and the settings in standard PGNs may be changed. */
  get allowsChanges(): boolean {
    return permits(this.level, 'standard');
  }

  /** Runs a command as someone typed it. `done` may be called before this returns. */
  run(text: string, sender: string, nowMs: number, done: Done<CommandResult>): void {
    const parsed = parseCommand(text);
    if (parsed.ok) return this.admit(parsed.command, parsed.command.level, sender, nowMs, done);
    // The rest of a mistyped command may be a password.
    this.log.add(sender, /^\s*\$?\w{0,12}/.exec(text)?.[0] || '(no command)', 'invalid', nowMs);
    done({ status: 'invalid', lines: [parsed.message] }, nowMs);
  }

  /** Runs a question that a tool asks by itself, again and again, and so keeps it out of the log. */
  runRoutine(text: string, sender: string, nowMs: number, done: Done<CommandResult>): void {
    const parsed = parseCommand(text);
    if (!parsed.ok || parsed.command.effect !== 'query') return this.run(text, sender, nowMs, done);
    this.admit(parsed.command, parsed.command.level, null, nowMs, done);
  }

  /** Runs a command that we composed from the fields of a standard PGN. */
  runStandard(command: ReceiverCommand, sender: string, nowMs: number, done: Done<CommandResult>): void {
    this.admit(command, 'standard', sender, nowMs, done);
  }

  private admit(
    command: ReceiverCommand,
    needed: ControlLevel,
    loggedSender: string | null,
    nowMs: number,
    done: Done<CommandResult>,
  ): void {
    const finish = (status: CommandStatus, lines: readonly string[], atMs: number): void => {
      if (loggedSender !== null) this.log.add(loggedSender, command.logText, status, atMs);
      done({ status, lines }, atMs);
    };
    if (!permits(this.level, needed))
      return finish('denied', [`$${command.name} needs --control ${needed}`], nowMs);
    const waitMs = command.writesFlash ? this.flash.waitMs(command.name, nowMs) : 0;
    if (waitMs > 0)
      return finish('busy', [`it wears flash memory: try again in ${Math.ceil(waitMs / 1000)} s`], nowMs);
    const refund = command.writesFlash ? this.flash.spend(command.name, nowMs) : undefined;
    const onOutcome: Done<CommandOutcome> = (outcome, atMs) => {
      if (!('lines' in outcome)) refund?.();
      const said = 'lines' in outcome ? outcome.lines : [];
      finish(
        STATUSES[outcome.status],
        outcome.status === 'accepted' || said.length > 0 ? said : [describeFailure(outcome)],
        atMs,
      );
    };
    this.session.send(command, nowMs, onOutcome, { remember: true });
  }
}
