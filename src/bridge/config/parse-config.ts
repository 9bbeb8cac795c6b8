import { ALERT_RULES } from '../../health/alerts/rules.js';
import { DEFAULT_ANTENNA_DISTANCE_M } from '../../health/sources/comparison.js';
import { UsageError } from '../../support/errors.js';
import type { AntennaSettings, PgnSettings } from '../../translate/output/settings.js';
import { MS_PER_DAY, RAD_PER_DEG } from '../../support/units.js';
import { type Config, DEFAULT_CONFIG, NO_CORRECTIONS } from './config.js';
import { readToml } from './read-toml.js';
import type { ConfigFile } from './schema.js';

/** Reads TOML text. The error lists every fault, each with its key and the values allowed. */
export function parseConfig(toml: string, fileName: string = 'configuration'): Config {
  const file = readToml(toml, fileName);
  const faults = [...conflicts(file), ...misplacedCasters(file)];
  if (faults.length > 0) throw new UsageError(faults.map((fault) => `${fileName}: ${fault}`).join('\n'));
  return withDefaults(file);
}

function conflicts(file: ConfigFile): string[] {
  return Object.entries(file.pgn ?? {})
    .filter(([, table]) => table?.rate_hz !== undefined && table.interval_ms !== undefined)
    .map(([pgn]) => `pgn.${pgn} has both rate_hz and interval_ms; give one`);
}

/** Whatever reads another key would quote the address, password and all. */
function misplacedCasters(file: ConfigFile): string[] {
  return Object.entries(file)
    .filter(([key, value]) => key !== 'corrections' && /ntrips?:/i.test(JSON.stringify(value)))
    .map(([key]) => `${key} holds the address of a caster, which belongs in corrections.from`);
}

function pgnSettings(file: ConfigFile): Record<number, PgnSettings> {
  const pgns: Record<number, PgnSettings> = {};
  for (const [pgn, table] of Object.entries(file.pgn ?? {})) {
    const { rate_hz: rateHz, interval_ms: intervalMs, ...rest } = table ?? {};
    pgns[Number(pgn)] = { ...rest, intervalMs: rateHz === undefined ? intervalMs : 1000 / rateHz };
  }
  return pgns;
}

function antennaSettings({ antenna = {} }: ConfigFile): AntennaSettings | undefined {
  const { forward_m: forwardM = 0, starboard_m: starboardM = 0, stern_m: sternM = null } = antenna;
  return forwardM === 0 && starboardM === 0 && sternM === null ? undefined : { forwardM, starboardM, sternM };
}

function withDefaults(file: ConfigFile): Config {
  const { alerts = {}, compare = {}, device = {}, data = {} } = file;
  const usual = DEFAULT_CONFIG;
  return {
    receiver: file.receiver ?? usual.receiver,
    bus: file.bus ?? usual.bus,
    control: file.control ?? usual.control,
    passive: file.passive ?? usual.passive,
    receiverBaud: file.receiver_baud ?? usual.receiverBaud,
    setNullNmea: file.set_null_nmea ?? usual.setNullNmea,
    trace: file.trace ?? usual.trace,
    corrections: {
      from: file.corrections?.from ?? NO_CORRECTIONS.from,
      format: file.corrections?.format ?? NO_CORRECTIONS.format,
      passwordFile: file.corrections?.password_file ?? NO_CORRECTIONS.passwordFile,
      sendPosition: file.corrections?.send_position ?? NO_CORRECTIONS.sendPosition,
    },
    stateDirectory: file.state_dir ?? usual.stateDirectory,
    web: file.web?.toString() ?? usual.web,
    recordDirectory: file.record ?? usual.recordDirectory,
    recordLimitMb: file.record_limit_mb ?? usual.recordLimitMb,
    nmea0183: [file.nmea0183 ?? []].flat().map(String),
    sentenceRatesHz: file.sentences ?? usual.sentenceRatesHz,
    ydraw: [file.ydraw ?? []].flat().map(String),
    alerts: {
      enabled: alerts.enabled ?? false,
      off: ALERT_RULES.flatMap(({ name }) => (alerts[name] === false ? [name] : [])),
    },
    comparison: {
      enabled: compare.enabled ?? null,
      antennaDistanceM: compare.antenna_distance_m ?? DEFAULT_ANTENNA_DISTANCE_M,
    },
    device: {
      address: device.address ?? usual.device.address,
      uniqueNumber: device.unique_number ?? usual.device.uniqueNumber,
      manufacturerCode: device.manufacturer_code ?? usual.device.manufacturerCode,
      deviceClass: device.class ?? usual.device.deviceClass,
      deviceFunction: device.function ?? usual.device.deviceFunction,
      deviceInstance: device.instance ?? usual.device.deviceInstance,
      systemInstance: device.system_instance ?? usual.device.systemInstance,
    },
    navigation: {
      staleAfterMs: data.stale_after_ms ?? usual.navigation.staleAfterMs,
      earliestDateDays:
        data.earliest_date === undefined
          ? usual.navigation.earliestDateDays
          : Math.floor(data.earliest_date.getTime() / MS_PER_DAY),
      repairWeekRollover: data.repair_week_rollover ?? usual.navigation.repairWeekRollover,
      acceptSimulated: data.accept_simulated ?? usual.navigation.acceptSimulated,
    },
    output: {
      pgns: pgnSettings(file),
      altitude: data.altitude ?? usual.output.altitude,
      invertPitch: data.invert_pitch ?? usual.output.invertPitch,
      invertRoll: data.invert_roll ?? usual.output.invertRoll,
      invertHeave: data.invert_heave ?? usual.output.invertHeave,
      variationRad:
        data.variation_deg === undefined ? usual.output.variationRad : data.variation_deg * RAD_PER_DEG,
      localOffsetMinutes: data.local_offset_minutes ?? usual.output.localOffsetMinutes,
      antenna: antennaSettings(file),
      headingReference: data.heading_reference ?? usual.output.headingReference,
    },
  };
}
