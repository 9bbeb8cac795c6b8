import { FRESH_STATE } from '../../src/bridge/state/saved-state.js';
import type { ModelName } from '../../src/sim/receiver/models.js';
import { Installation } from '../dialogue/installation.js';
import type { Result } from '../harness.js';
import { EPOCH_MS, FACTORY_BAUD, longestGapMs } from '../line/allowances.js';
import { LINK_KINDS, type LinkKind } from '../line/imperfect-line.js';
import { Harm } from '../soak/judge.js';

const SET_UP_MS = 30_000;
const WATCHED_MS = 180_000;
/** The overload begins at several moments, since it matters what the bridge was asking just then. */
const DELAYS_MS = [0, 1300, 2600, 3900, 5200, 6500, 7800];

interface Recovery {
  /** From the other program's commands until position and heading flow for good, and on time. */
  readonly recoveryMs: number;
  /** The longest time without a valid position, or without a valid heading. */
  readonly outageMs: number;
  /** What the peak backlog needs to drain at the port's rate, with nothing added. */
  readonly drainMs: number;
}

/** Another program turns on more than the port carries. */
function timeRecovery(model: ModelName, link: LinkKind, delayMs: number): Recovery {
  const installation = new Installation({ model, outputs: {} }, link, FRESH_STATE);
  const { clock, receiver, judge } = installation;
  installation.connect();
  clock.runFor(SET_UP_MS + delayMs);
  const beginMs = clock.nowMs;
  receiver.write(Buffer.from('$JASC,GPGSV,10\r\n$JASC,GPGLL,10\r\n'), beginMs);
  const worst = { recoveryMs: 0, outageMs: 0, drainMs: 0 };
  while (clock.nowMs < beginMs + WATCHED_MS) {
    clock.runFor(EPOCH_MS);
    const silentMs = Math.max(...judge.sightings.map(({ valueMs }) => clock.nowMs - valueMs));
    const backlogMs = receiver.backlogMs(clock.nowMs);
    if (Math.max(silentMs, backlogMs) > longestGapMs(FACTORY_BAUD)) worst.recoveryMs = clock.nowMs - beginMs;
    worst.outageMs = Math.max(worst.outageMs, silentMs);
    worst.drainMs = Math.max(worst.drainMs, backlogMs);
  }
  return worst;
}

function row(model: ModelName, link: LinkKind): Result {
  const measure = `overload, ${model}, ${link}`;
  try {
    const runs = DELAYS_MS.map((delayMs) => timeRecovery(model, link, delayMs));
    const range = (key: keyof Recovery): string =>
      [Math.min, Math.max].map((end) => (end(...runs.map((run) => run[key])) / 1000).toFixed(1)).join(' to ');
    const figure = `punctual after ${range('recoveryMs')} s, outage ${range('outageMs')} s; the backlog drains in ${range('drainMs')} s`;
    return { measure, figure };
  } catch (error) {
    if (error instanceof Harm) return { measure, figure: error.message, target: 'no harm', isMet: false };
    throw error;
  }
}

export const measureOverload = (): Result[] =>
  (['vega', 'vector-2005'] as const).flatMap((model) => LINK_KINDS.map((link) => row(model, link)));
