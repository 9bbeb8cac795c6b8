import { setTimeout as sleep } from 'node:timers/promises';
import { monotonicMs } from '../../links/host-clock.js';
import type { ReceiverLink, ReceiverLinkEvents } from '../../links/link.js';
import { ReceiverParser } from '../../receiver/framing/parser.js';
import { type OpenLog, openLog } from '../input/open-log.js';
import { findReceiverData } from '../receiver/find-data.js';
import { Arrivals } from './arrivals.js';
import type { Moment } from './moment.js';

const READY_POLL_MS = 20;
/** Bytes that hold no message are passed on once this many have gathered. */
const MOST_UNSENT_BYTES = 4 * 1024 * 1024;

/** Fails for a file that holds no receiver's data, and otherwise returns the way to play it. */
export async function preparePacedLog(
  path: string,
): Promise<(events: ReceiverLinkEvents, isReady: () => boolean) => ReceiverLink> {
  const log = await findReceiverData(await openLog(path));
  return (events, isReady) => openPacedLog(log, events, isReady);
}

/** Plays a receiver log as if a receiver sent it, at the pace of the times in it, once `isReady`. */
function openPacedLog(log: OpenLog, events: ReceiverLinkEvents, isReady: () => boolean): ReceiverLink {
  const closing = new AbortController();
  const wait = (ms: number): Promise<void> => sleep(Math.max(0, ms), undefined, { signal: closing.signal });
  const moments: Moment[] = [];
  const arrivals = new Arrivals((moment) => moments.push(moment));
  const parser = new ReceiverParser(arrivals);
  let unsent = Buffer.alloc(0);
  let sentBytes = 0;
  let originMs: number | null = null;

  function sendUpTo(endOffset: number): void {
    if (endOffset <= sentBytes) return;
    events.onData(unsent.subarray(0, endOffset - sentBytes));
    unsent = unsent.subarray(endOffset - sentBytes);
    sentBytes = endOffset;
  }

  async function sendMoments(): Promise<void> {
    for (const { elapsedMs, messages } of moments.splice(0)) {
      originMs ??= monotonicMs() - elapsedMs;
      await wait(originMs + elapsedMs - monotonicMs());
      sendUpTo(Math.max(...messages.map(({ endOffset }) => endOffset)));
    }
  }

  async function play(): Promise<void> {
    do await wait(READY_POLL_MS);
    while (!isReady());
    events.onUp({ writable: false, serial: null });
    for await (const chunk of log.chunks()) {
      unsent = Buffer.concat([unsent, chunk]);
      parser.push(chunk);
      await sendMoments();
      if (unsent.length > MOST_UNSENT_BYTES) sendUpTo(sentBytes + unsent.length);
    }
    parser.end();
    arrivals.end();
    await sendMoments();
    sendUpTo(sentBytes + unsent.length);
    if (log.problem !== null) {
      events.notify({
        level: 'warning',
        topic: 'receiver link',
        text: `${log.name} ended early: ${log.problem}.`,
      });
    }
    events.onEnd();
  }

  const playing = play().catch((error: unknown) => {
    if (!closing.signal.aborted) throw error;
  });
  return {
    write: () => undefined,
    setBaud: () => undefined,
    async close(): Promise<void> {
      closing.abort();
      await playing;
      log.close();
    },
  };
}
