import { TransmissionError } from '../../n2k/group-function.js';
import type { N2kNode } from '../../n2k/node.js';
import { describeInterval, type Done, type IntervalResult } from '../../n2k/pgn-service.js';
import type { ReceiverSession } from '../../receiver/session/session.js';
import { OUTPUTS } from '../output/outputs.js';
import type { Publisher } from '../output/publisher.js';
import type { CommandGate } from './command-gate.js';
import { busSender } from './command-log.js';
import type { CommandResult } from './command-message.js';
import { correctionInterface, correctionSignal } from './correction-settings.js';
import { dataService } from './data-service.js';
import { gnssControl, raimSettings } from './navigation-settings.js';
import { settingsService } from './settings-service.js';
import { Turns } from './turns.js';
import { serveCommandMessages, serveTypedCommands } from './typed-commands.js';

export interface BusControlParts {
  readonly node: N2kNode;
  readonly session: ReceiverSession;
  readonly publisher: Publisher;
  readonly gate: CommandGate;
}

const INTERVAL_RESULTS: Record<IntervalResult, CommandResult> = {
  [TransmissionError.none]: { status: 'accepted', lines: [] },
  [TransmissionError.unsupported]: {
    status: 'refused',
    lines: ['the receiver does not give this data, or the interval is above an hour'],
  },
  [TransmissionError.tooShort]: {
    status: 'refused',
    lines: ['the receiver or its baud rate is too slow for that interval'],
  },
  unavailable: { status: 'unavailable', lines: ['the receiver cannot be told to send that data just now'] },
};

/** Turns what other nodes ask of ours into changes of the schedule and commands for the receiver. */
export class BusControl {
  private readonly turns = new Turns();

  constructor(private readonly parts: BusControlParts) {
    const { node, session, publisher, gate } = parts;
    const { turns } = this;
    const corrections = correctionInterface(session);
    const services = [
      ...OUTPUTS.map((output) => dataService(output, { publisher, session, turns })),
      settingsService(gnssControl(session), gate, turns),
      settingsService(raimSettings(session), gate, turns),
      settingsService(corrections, gate, turns),
      settingsService(correctionSignal(session, corrections), gate, turns),
    ];
    for (const service of services) node.serve(service);
    serveTypedCommands(node, gate);
    serveCommandMessages(node, gate);
    node.setChangeGuard({
      allowsChanges: gate.allowsChanges,
      onAttempt: (src, description, outcome, nowMs) =>
        gate.log.add(busSender(src), description, outcome, nowMs),
    });
  }

  /** The changes that are running or waiting for their turn. */
  get pendingChanges(): number {
    return this.turns.size;
  }

  /** Does for a sender off the bus what a request with an interval does: 0 stops the PGN, and null restores it. */
  setInterval(
    pgn: number,
    intervalMs: number | null,
    sender: string,
    nowMs: number,
    done: Done<CommandResult>,
  ): void {
    const { node, publisher, gate } = this.parts;
    const finish: Done<CommandResult> = (result, atMs) => {
      gate.log.add(sender, `PGN ${pgn} ${describeInterval(intervalMs)}`, result.status, atMs);
      done(result, atMs);
    };
    if (!gate.allowsChanges)
      return finish({ status: 'denied', lines: ['it needs --control standard'] }, nowMs);
    if (!publisher.pgns.includes(pgn) || !Number.isInteger(intervalMs ?? 0)) {
      return finish({ status: 'invalid', lines: ['give a data PGN and whole milliseconds'] }, nowMs);
    }
    node
      .service(pgn)
      ?.setInterval?.(intervalMs, nowMs, (result, atMs) => finish(INTERVAL_RESULTS[result]!, atMs));
  }
}
