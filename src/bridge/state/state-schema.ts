import * as v from 'valibot';
import { heartbeatPgn } from '../../../pgn/index.js';
import { ADDRESS, between, NAME_FIELDS, PRIORITY } from '../config/schema.js';
import { SHORTEST_HEARTBEAT_MS } from '../../n2k/heartbeat.js';
import { parseCommand } from '../../receiver/commands/parse.js';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { MAX_INTERVAL_MS, MIN_INTERVAL_MS } from '../../translate/output/settings.js';
import type { SavedState } from './saved-state.js';

const INTERVAL = v.union([v.literal(0), between(MIN_INTERVAL_MS, MAX_INTERVAL_MS, { whole: false })]);
const BAUD = v.nullable(v.picklist(BAUD_RATES));
const TEXTS = v.array(v.string());

/** A command that could not be put back is damage, however well it is spelt as JSON. */
export const SETTING = v.pipe(
  v.string(),
  v.check((text) => {
    const parsed = parseCommand(text);
    return parsed.ok && parsed.command.setting !== null && !parsed.command.writesFlash;
  }),
);

export const RECEIVER = v.object({
  serialNumber: v.nullable(v.string()),
  commands: v.array(SETTING),
  saved: TEXTS,
  earlier: v.optional(v.record(v.string(), TEXTS)),
  unconfirmed: v.optional(TEXTS),
  earlierCorrectionSource: v.optional(v.pipe(v.string(), v.regex(/^\w+$/))),
});

/** All but the receivers' settings. */
export const BRIDGE_FIELDS = {
  version: v.picklist([1, 2, 3]),
  device: v.nullable(
    v.object({
      held: v.object({ address: ADDRESS, ...NAME_FIELDS }),
      configured: v.object({
        address: ADDRESS,
        ...NAME_FIELDS,
        uniqueNumber: v.nullable(NAME_FIELDS.uniqueNumber),
      }),
    }),
  ),
  installation1: v.string(),
  installation2: v.string(),
  heartbeatIntervalMs: v.optional(between(SHORTEST_HEARTBEAT_MS, heartbeatPgn.intervalMs)),
  outputs: v.object({
    intervalsMs: v.record(v.string(), INTERVAL),
    priorities: v.record(v.string(), PRIORITY),
    variationRad: v.nullable(v.number()),
    localOffsetMinutes: v.nullable(v.number()),
    invertPitch: v.optional(v.boolean()),
    invertRoll: v.optional(v.boolean()),
    invertHeave: v.optional(v.boolean()),
  }),
  receiverBaud: v.optional(v.object({ chosen: BAUD, configured: BAUD })),
};

export const SAVED_STATE: v.GenericSchema<unknown, SavedState> = v.object({
  ...BRIDGE_FIELDS,
  receiverCommands: v.array(SETTING),
  receivers: v.optional(v.array(RECEIVER)),
});
