import { monotonicMs, RealTimeDriver } from '../../links/host-clock.js';
import type { Timed } from '../../support/timed.js';
import { UserError } from '../../support/errors.js';
import type { BusLink } from '../../links/link.js';
import { openBus } from '../../links/open.js';
import type { BusSpec } from '../../links/spec.js';
import type { CanFrame } from '../../n2k/frame.js';
import type { Notify } from '../../support/notice.js';
import { Lookout } from './lookout.js';
import { type Cue, Player } from './player.js';

export interface ReplayOptions {
  readonly bus: Exclude<BusSpec, { kind: 'sim' }>;
  /** Replay even among live devices. */
  readonly force: boolean;
  /** Aborted by the caller to end the replay early, and by the replay when a live device appears. */
  readonly ending: AbortController;
  readonly notify: Notify;
}

export interface ReplayResult {
  readonly sentFrames: number;
  readonly mostLateMs: number;
}

/** Resolves with what `start` gives to its callback, or with null as soon as the signal is aborted. */
function untilAborted<T>(
  signal: AbortSignal,
  start: (resolve: (value: T) => void, reject: (error: unknown) => void) => void,
): Promise<T | null> {
  let abandon = (): void => {};
  return new Promise<T | null>((resolve, reject) => {
    if (signal.aborted) return resolve(null);
    abandon = (): void => resolve(null);
    signal.addEventListener('abort', abandon);
    start(resolve, reject);
  }).finally(() => signal.removeEventListener('abort', abandon));
}

/** Runs a timed part on the real clock for as long as it has work. */
async function runToEnd(part: Timed, signal: AbortSignal): Promise<void> {
  let driver: RealTimeDriver | undefined;
  await untilAborted<void>(signal, (resolve) => {
    driver = new RealTimeDriver({
      nextDueMs: (): number => part.nextDueMs(),
      advance(nowMs): void {
        part.advance(nowMs);
        if (part.nextDueMs() === Infinity) resolve();
      },
    });
    driver.rearm();
  });
  driver?.stop();
}

function liveDevicesError(addresses: ReadonlySet<number>): UserError {
  const list = [...addresses].sort((one, other) => one - other).join(', ');
  return new UserError(
    `Other devices are live on this bus (${addresses.size === 1 ? 'address' : 'addresses'} ${list}).\n` +
      'A replay would give them false positions and headings. If nobody steers by them, add --force.',
  );
}

/**
 * Sends what `feed` plays to a bus, which is not touched until there is something to send.
 * Unless forced, it refuses a bus with live devices, and stops when one appears.
 */
export async function replay(
  feed: (play: (cues: readonly Cue[]) => Promise<void>) => Promise<void>,
  { bus, force, ending, notify }: ReplayOptions,
): Promise<ReplayResult> {
  const { signal } = ending;
  const isGuarded = !force && bus.kind !== 'file' && bus.kind !== 'stdout';
  let opening: Promise<BusLink> | undefined;
  let link: BusLink | undefined;
  const send = (frame: CanFrame): boolean => link?.send(frame) ?? false;
  const player = new Player({ send, notify });
  const lookout = new Lookout(send);

  function onFrame(frame: CanFrame): void {
    if (!isGuarded) return;
    lookout.hear(frame);
    if (lookout.nextDueMs() === Infinity) ending.abort();
  }

  async function play(cues: readonly Cue[]): Promise<void> {
    if (signal.aborted) return;
    if (link === undefined) {
      const ignore = (): void => {};
      const events = { onFrame, onUp: ignore, onDown: ignore, onControllerState: ignore, notify };
      link = await (opening = openBus(bus, events, { failFast: true }));
      if (isGuarded) await runToEnd(lookout, signal);
      if (lookout.addresses.size > 0) ending.abort();
    }
    player.load(cues, monotonicMs());
    await runToEnd(player, signal);
  }

  try {
    await untilAborted<void>(signal, (resolve, reject) => void feed(play).then(resolve, reject));
  } finally {
    await (await opening)?.close();
  }
  if (lookout.addresses.size > 0) throw liveDevicesError(lookout.addresses);
  return player;
}
