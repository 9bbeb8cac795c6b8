import { configurationInformationPgn } from '../../../pgn/index.js';
import { type Pair, ParameterError } from '../../n2k/group-function.js';
import type { N2kNode } from '../../n2k/node.js';
import { allAccepted, type PgnService } from '../../n2k/pgn-service.js';
import { checkInstallationText } from '../../n2k/self-description.js';
import type { CommandGate } from './command-gate.js';
import { busSender } from './command-log.js';
import {
  COMMAND_MESSAGE_PGN,
  COMMAND_MESSAGE_PRIORITY,
  type CommandResult,
  decodeCommandMessage,
  encodeReplyParts,
} from './command-message.js';
import { PARAMETER_ERRORS } from './settings-service.js';

const PROMPT = '$>';
const COMMAND_FIELD = configurationInformationPgn.fields[1];

/** Runs the commands that come in our 126720 message, and sends back the whole reply. */
export function serveCommandMessages(node: N2kNode, gate: CommandGate): void {
  node.listen(COMMAND_MESSAGE_PGN, ({ src, data }, nowMs) => {
    const { manufacturerCode } = node.name;
    const command = decodeCommandMessage(manufacturerCode, data);
    if (command === null) return;
    gate.run(command.text, busSender(src), nowMs, (result, atMs) => {
      for (const part of encodeReplyParts({ manufacturerCode, id: command.id }, result)) {
        node.send(
          { pgn: COMMAND_MESSAGE_PGN, priority: COMMAND_MESSAGE_PRIORITY, dst: src, data: part },
          atMs,
        );
      }
    });
  });
}

/** Runs a command that is typed into installation description 2, and shows the reply there. */
export function serveTypedCommands(node: N2kNode, gate: CommandGate): void {
  const texts = node.service(configurationInformationPgn.pgn)!;
  const write: PgnService['write'] = (pairs, src, nowMs, done) => {
    const typed = pairs.filter(startsWithDollar);
    const others = pairs.filter((pair) => !typed.includes(pair));
    // A plotter that saves the whole form sends back the reply that it shows.
    const [command, extra] = typed.filter(({ value }) => !String(value).startsWith(PROMPT));
    const codes = pairs.map((pair) =>
      pair === extra ? ParameterError.invalidField : checkInstallationText(pair),
    );
    if (!allAccepted(codes)) return done(codes, nowMs);
    const finish = (code: number, atMs: number): void => {
      if (code === ParameterError.none && others.length > 0)
        texts.write?.(others, src, atMs, () => undefined);
      done(
        pairs.map((pair) => (pair === command ? code : ParameterError.none)),
        atMs,
      );
    };
    if (command === undefined) return finish(ParameterError.none, nowMs);
    gate.run(String(command.value), busSender(src), nowMs, (result, atMs) => {
      node.setConfiguration({ installation2: replyText(result) }, atMs);
      finish(PARAMETER_ERRORS[result.status], atMs);
    });
  };
  node.serve({ ...texts, write });
}

function startsWithDollar({ field, value }: Pair): boolean {
  return field === COMMAND_FIELD && String(value).startsWith('$');
}

/** It always starts with the prompt, so that it is never taken for a command. */
function replyText({ status, lines }: CommandResult): string {
  // Room is short: prompts go, and so does the echo of a bad value before the advice.
  const said = lines
    .map((line) => line.replace(/^\$>\s*|^.* is not allowed\. /, ''))
    .filter((line) => line !== '');
  const text =
    PROMPT + (status === 'accepted' ? said.join(' ') || ' accepted' : [` ${status}`, ...said].join(': '));
  return text.length > COMMAND_FIELD.maxBytes ? `${text.slice(0, COMMAND_FIELD.maxBytes - 3)}...` : text;
}
