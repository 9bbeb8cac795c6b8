import { faultOf } from '../../../links/fault.js';
import type { ReceiverSpec } from '../../../links/spec.js';
import { askTool } from '../../../links/system-tool.js';
import { openLog } from '../../../logs/input/open-log.js';
import { isFault } from '../../../receiver/framing/discard.js';
import { ReceiverParser } from '../../../receiver/framing/parser.js';
import { LONG_SILENCE_MS } from '../../../receiver/session/contact.js';
import { openReceiverClient } from '../../../service/receiver-client.js';
import type { Reception, Unreachable } from '../../../health/checks/facts.js';

/** Time to listen at every baud rate. The search takes twice that when it keeps returning to a given one. */
const SEARCH_ROUND_MS = 10_000;

type LiveSpec = Exclude<ReceiverSpec, { kind: 'file' | 'sim' }>;

class Tally {
  readonly countsByType = new Map<string, number>();
  damagedCount = 0;
  hadBytes = false;

  add(type: string): void {
    this.countsByType.set(type, (this.countsByType.get(type) ?? 0) + 1);
  }
}

/** Writes nothing to the receiver, and leaves a serial port's settings as they were. */
export async function gatherReception(
  spec: Exclude<ReceiverSpec, { kind: 'sim' }>,
  listenMs: number,
): Promise<Reception | Unreachable> {
  const port = spec.kind === 'serial' && process.platform === 'linux' ? spec.path : null;
  const portSettings = port === null ? null : await askTool('stty', ['-F', port, '-g']);
  let reception: Reception;
  try {
    reception = await (spec.kind === 'file' ? readLog(spec.path) : listen(spec, listenMs));
  } catch (error) {
    return { kind: 'unreachable', fault: faultOf(error) };
  }
  if (port !== null && portSettings !== null) await askTool('stty', ['-F', port, portSettings.trim()]);
  return reception;
}

async function readLog(path: string): Promise<Reception> {
  const tally = new Tally();
  const parser = new ReceiverParser({
    onMessage: ({ type }): void => tally.add(type),
    onDiscard: ({ cause }): void => void (isFault(cause) && tally.damagedCount++),
  });
  for await (const chunk of (await openLog(path)).chunks({ progress: true })) {
    tally.hadBytes = true;
    parser.push(chunk);
  }
  parser.end();
  return { kind: 'listened', ...tally, isWritable: false, givenBaud: null, foundBaud: null, seconds: null };
}

/** Searches until something intelligible comes, then counts what arrives for `listenMs`. */
async function listen(spec: LiveSpec, listenMs: number): Promise<Reception> {
  const tally = new Tally();
  const givenBaud = spec.kind === 'serial' ? spec.baud : null;
  const searchMs = spec.kind !== 'serial' ? LONG_SILENCE_MS : SEARCH_ROUND_MS * (givenBaud === null ? 1 : 2);
  let isWritable = false;
  let isHeard = false;
  let foundBaud: number | null = null;
  let finish = (): void => {};
  const finished = new Promise<void>((resolve) => (finish = resolve));
  let deadline: NodeJS.Timeout | undefined;

  const client = await openReceiverClient(spec, { passive: true }, () => {}, {
    onUp({ writable }): void {
      isWritable = writable;
      deadline ??= setTimeout(finish, Math.max(listenMs, searchMs));
    },
    onData: () => void (tally.hadBytes = true),
    onMessage({ type }): void {
      tally.add(type);
      const status = isHeard ? null : client.session.status();
      if (status?.phase !== 'listening') return;
      isHeard = true;
      foundBaud = status.baud;
      clearTimeout(deadline);
      deadline = setTimeout(finish, listenMs);
    },
    onDiscard: ({ cause }) => void (isHeard && isFault(cause) && tally.damagedCount++),
    onEnd: finish,
  });
  await finished;
  clearTimeout(deadline);
  await client.close();
  const seconds = spec.kind === 'stdin' ? null : listenMs / 1000;
  return { kind: 'listened', ...tally, isWritable, givenBaud, foundBaud, seconds };
}
