import { checkedCommand, type ReceiverCommand } from '../commands/parse.js';
import type { DataNeeds } from '../needs.js';
import type { OutputRates } from '../plan/outputs.js';
import type { Limits } from '../plan/plan.js';
import { agree } from './belief.js';
import {
  ACTIVATIONS,
  COMPASS,
  ENGINE,
  type Fact,
  NAVIGATION_FACTS,
  PORT_BAUD,
  SERIAL_NUMBER,
} from './facts.js';
import { activationOf, mayHaveHeading } from './identity.js';
import type { Knowledge } from './knowledge.js';
import { MOUNTING_FACTS } from './mounting.js';
import { outputSetBy, type ReadBack, readBackOf, shapesHeading } from './read-back.js';
import type { Setting } from './settings-list.js';

export interface WantedFact {
  readonly fact: Fact;
  /** A reading from before this time does not count. */
  readonly sinceMs?: number;
  /** How often it is read again. */
  readonly refreshMs?: number;
}

export interface WantedSetting extends Omit<WantedFact, 'fact'> {
  readonly command: ReceiverCommand;
  readonly readBack: ReadBack | null;
  /** False while another value would be somebody's decision, and is only read. */
  readonly mayWrite: boolean;
}

/** What the receiver should be like, the most urgent first. */
export interface Wanted {
  /** Nothing but that it answers. */
  readonly isContactOnly: boolean;
  readonly isHeard: boolean;
  /** A Hemisphere has answered here, in this run or an earlier one. */
  readonly isExpected: boolean;
  /** Each question takes seconds, and only the listing can lead to relief. */
  readonly awaitsListing: boolean;
  readonly identity: WantedFact;
  readonly mounting: readonly WantedSetting[];
  /** The rate to raise the port to, and when that may be tried. */
  readonly baud: { readonly baud: number; readonly atMs: number } | null;
  /** What a plan of the outputs depends on. */
  readonly abilities: readonly WantedFact[];
  readonly outputs: OutputRates;
  /** What they would be if the receiver had refused nothing. */
  readonly unrefusedOutputs: OutputRates;
  readonly limits: Limits;
  /** The outputs are those that let a backlog drain, and cannot wait for replies. */
  readonly isDraining: boolean;
  readonly settings: readonly WantedSetting[];
  readonly facts: readonly WantedFact[];
}

export interface Wishes extends Omit<Wanted, 'identity' | 'mounting' | 'abilities' | 'settings' | 'facts'> {
  readonly needs: DataNeeds;
  readonly remembered: readonly Setting[];
  readonly setNullNmea: boolean;
  readonly corrections: {
    readonly settings: readonly WantedSetting[];
    readonly facts: readonly WantedFact[];
  };
  /** Those that a garbled command may have changed, at their earlier values. */
  readonly slips: readonly WantedSetting[];
  /** The settings that are being changed or mended just now. */
  readonly busyKeys: readonly string[];
  /** When the bus last asked for the navigation settings. */
  readonly navigationAskedMs: number;
  /** Whether a round trip should show how late the data really is. */
  readonly isDelayed: boolean;
}

const REFRESH_MS = { mounting: 10_000, usual: 60_000, delayed: 2000 };
/** Older receivers give some settings only in the whole of `$JSHOW`, which holds heading up. */
const SHORT_REPLY_MS = { asked: 2000, unasked: 30_000 };
const LONG_REPLY_MS = { asked: 10_000, unasked: 600_000 };

const BLANK_LOST_FIX = checkedCommand('$JMODE,NULLNMEA,YES');
export const NULL_NMEA = { command: BLANK_LOST_FIX, readBack: readBackOf(BLANK_LOST_FIX)! };

/** A remembered rate takes the place of the found one where a restart has brought back the rate before it. */
export function limitsOf(
  knowledge: Knowledge,
  remembered: readonly Setting[],
  linkBaud: number | null,
): Limits {
  const found = new Map(knowledge.outputs.rates(({ foundHz }) => foundHz));
  for (const { command, earlier, isSaved } of remembered) {
    const output = outputSetBy(command);
    if (output === null || isSaved || knowledge.outputs.get(output.name).isRelieved) continue;
    const foundHz = String(found.get(output.name) ?? 0);
    if (earlier.length > 0 && !earlier.some((hz) => agree(hz, foundHz))) continue;
    if (output.hz > 0) found.set(output.name, output.hz);
    else found.delete(output.name);
  }
  return {
    baud: knowledge.portBaud(linkBaud),
    subscription: activationOf(knowledge).subscription,
    hasHeading: mayHaveHeading(knowledge),
    found,
    refusedHz: knowledge.outputs.refusedHz(),
  };
}

function refreshMsOf(fact: Fact, knowledge: Knowledge, askedMs: number): number {
  const intervalsMs = knowledge.questionFor(fact) === '$JSHOW' ? LONG_REPLY_MS : SHORT_REPLY_MS;
  return knowledge.value(fact, askedMs) === null ? intervalsMs.asked : intervalsMs.unasked;
}

function wantedSetting({ command, readBack, standing, isSaved, isUnconfirmed }: Setting): WantedSetting {
  return {
    command,
    readBack,
    mayWrite: standing.state === 'restoring' || (isUnconfirmed && !isSaved),
    sinceMs: standing.state === 'saving' ? standing.sinceMs : undefined,
    // The navigation settings are read again in any case.
    refreshMs: shapesHeading(command)
      ? REFRESH_MS.mounting
      : NAVIGATION_FACTS.some((fact) => fact === readBack?.fact)
        ? Infinity
        : REFRESH_MS.usual,
  };
}

export function wantedOf(wishes: Wishes, knowledge: Knowledge): Wanted {
  const { needs, corrections, busyKeys, limits } = wishes;
  const keyOf = ({ command }: Pick<WantedSetting, 'command'>): string => command.setting?.key ?? '';
  const overruled = [...busyKeys, ...corrections.settings.map(keyOf)];
  const remembered = wishes.remembered
    .filter(({ key, command }) => !overruled.includes(key) && outputSetBy(command) === null)
    .map(wantedSetting);
  const isNullNmeaOurs = ![...busyKeys, ...wishes.remembered.map(keyOf)].includes(keyOf(NULL_NMEA));
  const isMountingRelevant =
    limits.hasHeading && (needs.heading !== undefined || needs.attitude !== undefined);
  return {
    ...wishes,
    identity: { fact: SERIAL_NUMBER, refreshMs: wishes.isDelayed ? REFRESH_MS.delayed : REFRESH_MS.usual },
    mounting: [...wishes.slips, ...remembered.filter(({ command }) => shapesHeading(command))],
    abilities: [ENGINE, ACTIVATIONS, COMPASS, ...(knowledge.outputs.isSurveyed ? [PORT_BAUD] : [])].map(
      (fact) => ({ fact }),
    ),
    settings: [
      ...remembered.filter(({ command }) => !shapesHeading(command)),
      ...(isNullNmeaOurs
        ? [{ ...NULL_NMEA, mayWrite: wishes.setNullNmea, refreshMs: REFRESH_MS.usual }]
        : []),
      ...corrections.settings.filter((setting) => !busyKeys.includes(keyOf(setting))),
    ],
    facts: [
      ...corrections.facts,
      ...(isMountingRelevant ? MOUNTING_FACTS.map((fact) => ({ fact, refreshMs: REFRESH_MS.usual })) : []),
      ...NAVIGATION_FACTS.map((fact) => ({
        fact,
        refreshMs: refreshMsOf(fact, knowledge, wishes.navigationAskedMs),
      })),
    ],
  };
}
