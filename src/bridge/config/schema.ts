import * as v from 'valibot';
import { ALERT_RULES, type AlertName } from '../../health/alerts/rules.js';
import { HIGHEST_ADDRESS } from '../../n2k/frame.js';
import { CONTROL_LEVELS } from '../../receiver/commands/control-level.js';
import { BAUD_RATES } from '../../receiver/commands/tables/system.js';
import { CORRECTION_FORMATS } from '../../receiver/corrections/format.js';
import { OUTPUTS } from '../../translate/output/outputs.js';
import { MAX_INTERVAL_MS, MIN_INTERVAL_MS } from '../../translate/output/settings.js';
import { HIGHEST_SENTENCE_HZ, LOWEST_SENTENCE_HZ } from '../../translate/sentences/rates.js';
import { SENTENCE_NAMES } from '../../translate/sentences/sentences.js';

type Optional<Value> = v.OptionalSchema<v.GenericSchema<unknown, Value>, undefined>;

/** Each message completes "<key> must be ...". */
export function between(min: number, max: number, { whole = true } = {}): v.GenericSchema<unknown, number> {
  const allowed = `${whole ? 'a whole number' : 'a number'} from ${min} to ${max}`;
  return v.pipe(
    v.number(allowed),
    v.check((value) => value >= min && value <= max && (!whole || Number.isInteger(value)), allowed),
  );
}

function oneOf<const Choice extends string>(choices: readonly Choice[]): Optional<Choice> {
  const allowed = `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`;
  return v.optional(v.pipe(v.string(allowed), v.toLowerCase(), v.picklist(choices, allowed)));
}

const flag = v.optional(v.boolean('true or false'));
const TEXT = 'text in quotes';
// In double quotes, the \b and \t of "D:\boat\track" are control characters.
const WITH_BACKSLASHES = "in 'single quotes' when it has backslashes";
const text = v.optional(v.pipe(v.string(TEXT), v.regex(/./s, TEXT), v.regex(/^\P{Cc}*$/u, WITH_BACKSLASHES)));

/** What each field of the NAME may be set to. */
export const NAME_FIELDS = {
  uniqueNumber: between(0, 2 ** 21 - 1),
  manufacturerCode: between(0, 2046),
  deviceClass: between(0, 126),
  deviceFunction: between(0, 254),
  deviceInstance: between(0, 255),
  systemInstance: between(0, 15),
};

export const ADDRESS = between(0, HIGHEST_ADDRESS);
export const PRIORITY = between(0, 7);

const PGN_TABLE = v.strictObject({
  enabled: flag,
  rate_hz: v.optional(between(0.001, 1000 / MIN_INTERVAL_MS, { whole: false })),
  interval_ms: v.optional(between(MIN_INTERVAL_MS, MAX_INTERVAL_MS)),
  priority: v.optional(PRIORITY),
  repeat: flag,
});

const DESTINATION = 'a port, a destination in quotes, or a list of these';
const destination = v.union([v.string(), v.number()], DESTINATION);
const destinations = v.optional(v.union([destination, v.array(destination)], DESTINATION));

const SENTENCE_RATE = `0 for off, or a rate from ${LOWEST_SENTENCE_HZ} to ${HIGHEST_SENTENCE_HZ} Hz`;
const sentenceRate = v.optional(
  v.pipe(
    v.number(SENTENCE_RATE),
    v.check((hz) => hz === 0 || (hz >= LOWEST_SENTENCE_HZ && hz <= HIGHEST_SENTENCE_HZ), SENTENCE_RATE),
  ),
);

const ALERT_KINDS = Object.fromEntries(ALERT_RULES.map(({ name }) => [name, flag])) as Record<
  AlertName,
  typeof flag
>;

/** The configuration file, with the keys as they are written. */
export const CONFIG_FILE = v.strictObject({
  version: v.optional(v.literal(1, '1, the only format that this release knows')),
  receiver: text,
  bus: text,
  control: oneOf(CONTROL_LEVELS),
  passive: flag,
  receiver_baud: v.optional(v.picklist(BAUD_RATES, `one of ${BAUD_RATES.join(', ')}`)),
  set_null_nmea: flag,
  trace: flag,
  state_dir: text,
  web: v.optional(v.union([v.string(), v.number()], 'a port or "HOST:PORT"')),
  record: text,
  record_limit_mb: v.optional(between(1, 1_000_000)),
  nmea0183: destinations,
  ydraw: destinations,
  sentences: v.optional(
    v.strictObject(Object.fromEntries(SENTENCE_NAMES.map((name) => [name, sentenceRate]))),
  ),
  antenna: v.optional(
    v.strictObject({
      forward_m: v.optional(between(-500, 500, { whole: false })),
      starboard_m: v.optional(between(-50, 50, { whole: false })),
      stern_m: v.optional(between(0, 500, { whole: false })),
    }),
  ),
  alerts: v.optional(v.strictObject({ enabled: flag, ...ALERT_KINDS })),
  compare: v.optional(
    v.strictObject({ enabled: flag, antenna_distance_m: v.optional(between(0, 1000, { whole: false })) }),
  ),
  corrections: v.optional(
    v.strictObject({
      from: text,
      format: oneOf(CORRECTION_FORMATS),
      password_file: text,
      send_position: flag,
    }),
  ),
  device: v.optional(
    v.strictObject({
      address: v.optional(ADDRESS),
      unique_number: v.optional(NAME_FIELDS.uniqueNumber),
      manufacturer_code: v.optional(NAME_FIELDS.manufacturerCode),
      class: v.optional(NAME_FIELDS.deviceClass),
      function: v.optional(NAME_FIELDS.deviceFunction),
      instance: v.optional(NAME_FIELDS.deviceInstance),
      system_instance: v.optional(NAME_FIELDS.systemInstance),
    }),
  ),
  data: v.optional(
    v.strictObject({
      stale_after_ms: v.optional(between(200, 60_000)),
      altitude: oneOf(['ellipsoid', 'sea-level']),
      heading_reference: oneOf(['true', 'magnetic']),
      invert_pitch: flag,
      invert_roll: flag,
      invert_heave: flag,
      variation_deg: v.optional(between(-180, 180, { whole: false })),
      local_offset_minutes: v.optional(between(-840, 840)),
      earliest_date: v.optional(v.date('a date without quotes, such as 2020-01-01')),
      repair_week_rollover: flag,
      accept_simulated: flag,
    }),
  ),
  pgn: v.optional(
    v.strictObject(
      Object.fromEntries(OUTPUTS.map(({ definition }) => [String(definition.pgn), v.optional(PGN_TABLE)])),
    ),
  ),
});

export type ConfigFile = v.InferOutput<typeof CONFIG_FILE>;
