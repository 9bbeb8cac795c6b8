import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { addressClaimPgn, configurationInformationPgn } from '../../../pgn/index.js';
import { judgeSending } from '../../health/subjects/gateway.js';
import { UserError } from '../../support/errors.js';
import type { Device } from '../../n2k/device-table.js';
import { BROADCAST_ADDRESS } from '../../n2k/frame.js';
import { describeFailure } from '../../receiver/session/reply.js';
import {
  COMMAND_MESSAGE_PGN,
  COMMAND_MESSAGE_PRIORITY,
  type CommandResult,
  encodeCommandMessage,
  ReplyCollector,
} from '../../translate/control/command-message.js';
import { BusClient, type LiveBusSpec } from '../../service/bus-client.js';
import { createLog } from '../../service/log.js';
import { type Answer, waitFor } from './conversation.js';

const CLAIM_PATIENCE_MS = 5000;
/** How long devices get to answer a request. */
const ANSWER_MS = 750;
const QUESTION_GAP_MS = 30;
const SEARCH_ROUNDS = 4;
/** The bridge may queue a command for 5 s, and wait 15 s for a save. */
const REPLY_PATIENCE_MS = 22_000;

/** Sends one checked command through the bridge at an address, or through the only one on the bus. */
export async function sendOverBus(spec: LiveBusSpec, to: number | null, text: string): Promise<Answer> {
  const log = createLog();
  const client = await BusClient.open(spec, (notice) => {
    if (notice.level !== 'info') log(notice);
  });
  try {
    if ((await waitFor(() => client.address, CLAIM_PATIENCE_MS)) === null)
      throw new UserError(
        `Could not claim an address. ${judgeSending(client.sending)?.cure ?? 'Check that the bus has power and another device on it.'}`,
      );
    const { address, name } = await findBridge(client, to);
    const envelope = { manufacturerCode: name?.manufacturerCode ?? 0, id: randomInt(256) };
    const collector = new ReplyCollector(envelope);
    let result: CommandResult | null = null;
    client.onMessage = ({ pgn, src, data }): void => {
      if (pgn === COMMAND_MESSAGE_PGN && src === address) result ??= collector.add(data);
    };
    const data = encodeCommandMessage(envelope, text);
    client.send({ pgn: COMMAND_MESSAGE_PGN, priority: COMMAND_MESSAGE_PRIORITY, dst: address, data });
    return answerOf(await waitFor(() => result, REPLY_PATIENCE_MS), address);
  } finally {
    await client.close();
  }
}

function answerOf(result: CommandResult | null, address: number): Answer {
  if (result === null)
    return {
      lines: [],
      failure: `No reply from address ${address}. The command may or may not have been carried out.`,
    };
  const { status, lines } = result;
  if (status === 'accepted') return { lines, failure: null };
  const reachedReceiver = status === 'refused' || status === 'timed-out';
  const reason = reachedReceiver ? describeFailure({ status }) : lines.join(' ') || status;
  return {
    // Where the receiver said nothing, the bridge puts its own words in the lines.
    lines: reachedReceiver ? lines.filter((line) => line.startsWith('$')) : [],
    failure: `The command failed: ${reason.replace(/\.$/, '')}.`,
  };
}

const isBridge = ({ name, configuration }: Device): boolean =>
  name !== null && configuration?.manufacturer.startsWith('gnss2n2k') === true;

async function findBridge(client: BusClient, to: number | null): Promise<Device> {
  const candidates = (): Device[] => client.devices().filter(({ address }) => to === null || address === to);
  for (let round = 0; round < SEARCH_ROUNDS; round++) {
    client.request(addressClaimPgn.pgn, to ?? BROADCAST_ADDRESS);
    await waitFor(() => (to !== null && candidates()[0]?.name) || null, ANSWER_MS);
    for (const { address, configuration } of candidates()) {
      if (configuration === null) client.request(configurationInformationPgn.pgn, address);
      await sleep(QUESTION_GAP_MS);
    }
    await waitFor(() => candidates().every(({ configuration }) => configuration !== null) || null, ANSWER_MS);

    const [bridge, ...others] = candidates().filter(isBridge);
    if (bridge === undefined) continue;
    if (others.length === 0) return bridge;
    const listed = [bridge, ...others].map(({ address, configuration }) =>
      `  ${address}  ${configuration?.installation1 ?? ''}`.trimEnd(),
    );
    throw new UserError(`The bus has several bridges. Choose one with --to:\n${listed.join('\n')}`);
  }
  const count = candidates().length;
  if (to !== null)
    throw new UserError(
      count > 0 ? `The device at address ${to} is not a bridge.` : `Nobody answers at address ${to}.`,
    );
  throw new UserError(
    `No bridge answers (other devices heard: ${count}). Check that \`gnss2n2k run\` is on this bus.`,
  );
}
