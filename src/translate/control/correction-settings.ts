import {
  BitRate,
  correctionInterfacePgn,
  CorrectionMode,
  correctionSignalPgn,
  CorrectionSource,
  encode,
  RateDetection,
  YesNo,
} from '../../../pgn/index.js';
import { ParameterError } from '../../n2k/group-function.js';
import type { Done } from '../../n2k/pgn-service.js';
import { parseCommand } from '../../receiver/commands/parse.js';
import type { ReceiverSession } from '../../receiver/session/session.js';
import type { Settings } from '../../receiver/session/settings.js';
import { restoring, type SettingsPgn, type Step, valueOf } from './settings-service.js';

type Tuning = Settings['beaconTuning'];
type TuningMode = NonNullable<Tuning['frequencyMode']>;
type Values = Partial<Record<string, number>>;

interface Corrections {
  /** As `$JDIFF` names it. */
  readonly source: string | null;
  /** Null without a beacon receiver. */
  readonly tuning: Tuning | null;
}

const SOURCES: Record<string, number> = {
  WAAS: CorrectionSource.sbas,
  BEACON: CorrectionSource.mskBeacon,
  LBAND: CorrectionSource.satellite,
};
const MODES: Record<TuningMode, number> = {
  manual: CorrectionMode.manual,
  automatic: CorrectionMode.automaticByPower,
  database: CorrectionMode.automaticByRange,
};
const BEACON_RATES: Record<string, number> = { 100: BitRate[100], 200: BitRate[200] };
const LETTERS: Record<TuningMode, string> = { manual: 'M', automatic: 'A', database: 'D' };
const TUNING_FIELDS = ['frequencyHz', 'bitRate', 'rateDetection', 'mode'];
/** A receiver without a beacon may answer with silence, which would delay every answer by a time-out. */
const NO_BEACON_MEMORY_MS = 300_000;

function keyOf<Key extends string>(table: Record<Key, number>, code: number | undefined): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === code);
}

function tuningFields(
  tuning: Pick<Tuning, 'frequencyKhz' | 'bitRateBps'> | null,
  rateMode: TuningMode | null,
): Record<'frequencyHz' | 'bitRate' | 'rateDetection', number | null> {
  return {
    frequencyHz: tuning?.frequencyKhz ? tuning.frequencyKhz * 1000 : null,
    bitRate: BEACON_RATES[String(tuning?.bitRateBps)] ?? null,
    rateDetection: rateMode && (rateMode === 'manual' ? RateDetection.manual : RateDetection.automatic),
  };
}

/** PGN 129550: the source of corrections and the tuning of the beacon receiver. */
export function correctionInterface(session: ReceiverSession): SettingsPgn<Corrections> {
  let noBeaconUntilMs = -Infinity;
  const readTuning = (source: string | null, nowMs: number, done: Done<Corrections>): void => {
    if (source !== 'BEACON' && nowMs < noBeaconUntilMs) return done({ source, tuning: null }, nowMs);
    session.read('beaconTuning', nowMs, (outcome, atMs) => {
      if (outcome.status === 'timed-out') noBeaconUntilMs = atMs + NO_BEACON_MEMORY_MS;
      done({ source, tuning: valueOf(outcome) }, atMs);
    });
  };
  return {
    definition: correctionInterfacePgn,
    read: (nowMs, done) =>
      session.read('navigation', nowMs, (outcome, atMs) =>
        outcome.status === 'accepted'
          ? readTuning(outcome.value.differentialSource, atMs, done)
          : done(null, atMs),
      ),
    report: ({ source, tuning }) =>
      encode(correctionInterfacePgn, {
        channel: null,
        ...tuningFields(tuning, tuning?.bitRateMode ?? null),
        source: SOURCES[source ?? ''] ?? null,
        mode: tuning?.frequencyMode ? MODES[tuning.frequencyMode] : null,
      }),
    // Tuning comes first, so that a receiver without a beacon keeps its source.
    plan: (values, current) => [
      ...planChannel(values.channel),
      ...planTuning(values, current?.tuning ?? null),
      ...planSource(values.source, current?.source),
    ],
  };
}

/** There is one channel, and tools may count from 0 or from 1. */
function planChannel(channel: number | undefined): Step[] {
  return channel === undefined
    ? []
    : [{ fields: ['channel'], error: channel > 1 ? ParameterError.outOfRange : undefined }];
}

function planSource(code: number | undefined, current: string | null | undefined): Step[] {
  if (code === undefined) return [];
  const source = keyOf(SOURCES, code);
  const fields = ['source'];
  return [
    source === undefined
      ? { fields, error: ParameterError.outOfRange }
      : { fields, command: `$JDIFF,${source}`, undo: restoring('JDIFF', current) },
  ];
}

/** Undefined when something that the command needs is missing. */
function tuningCommand({ frequencyKhz, frequencyMode, bitRateBps, bitRateMode }: Tuning): string | undefined {
  const frequency = frequencyMode === 'manual' ? frequencyKhz?.toFixed(1) : '';
  const rate = bitRateMode === 'manual' ? bitRateBps : '';
  if (frequencyMode === null || bitRateMode === null || frequency === undefined || rate === null)
    return undefined;
  return `$GPMSK,${frequency},${LETTERS[frequencyMode]},${rate},${LETTERS[bitRateMode]}`;
}

function planTuning(values: Values, current: Tuning | null): Step[] {
  if (TUNING_FIELDS.every((name) => values[name] === undefined)) return [];
  const { frequencyHz, bitRate, rateDetection, mode } = values;
  const frequencyKhz = frequencyHz === undefined ? null : frequencyHz / 1000;
  const bitRateBps = Number(keyOf(BEACON_RATES, bitRate)) || null;
  const bad = Object.entries({
    frequencyHz: frequencyKhz !== null && !parseCommand(`$GPMSK,${frequencyKhz.toFixed(1)},M,,A`).ok,
    bitRate: bitRate !== undefined && bitRateBps === null,
    rateDetection: rateDetection !== undefined && keyOf(RateDetection, rateDetection) === undefined,
    mode: mode !== undefined && keyOf(MODES, mode) === undefined,
  }).flatMap(([name, isBad]) => (isBad ? [name] : []));
  if (bad.length > 0) return [{ fields: bad, error: ParameterError.outOfRange }];

  // A frequency or a rate without its mode is meant to be used. A new station with no rate named has its rate found.
  const frequencyMode =
    keyOf(MODES, mode) ?? (frequencyKhz === null ? (current?.frequencyMode ?? null) : 'manual');
  const isRateManual =
    rateDetection === undefined ? bitRateBps !== null : rateDetection === RateDetection.manual;
  const command = tuningCommand({
    frequencyKhz: frequencyKhz ?? current?.frequencyKhz ?? null,
    frequencyMode,
    bitRateBps: bitRateBps ?? current?.bitRateBps ?? null,
    bitRateMode: isRateManual ? 'manual' : frequencyMode === 'database' ? 'database' : 'automatic',
  });
  const fields = TUNING_FIELDS;
  return [
    command === undefined
      ? { fields, error: ParameterError.unable }
      : { fields, command, undo: current ? tuningCommand(current) : undefined },
  ];
}

/** PGN 129551, which only a receiver with a beacon has. */
export function correctionSignal(
  session: ReceiverSession,
  corrections: SettingsPgn<Corrections>,
): SettingsPgn<Corrections & { signal: Settings['beaconSignal'] }> {
  return {
    definition: correctionSignalPgn,
    read: (nowMs, done) =>
      corrections.read(nowMs, (current, readMs) => {
        if (!current?.tuning) return done(null, readMs);
        session.read('beaconSignal', readMs, (outcome, atMs) =>
          done(outcome.status === 'accepted' ? { ...current, signal: outcome.value } : null, atMs),
        );
      }),
    report: ({ source, tuning, signal }) =>
      encode(correctionSignalPgn, {
        sid: null,
        channel: null,
        strengthDbMicrovoltPerM: signal.strengthDbuvm,
        snrDb: signal.snrDb,
        ...tuningFields(signal, tuning?.bitRateMode ?? null),
        stationType: null,
        stationId: null,
        inUse: source === null ? null : source === 'BEACON' ? YesNo.yes : YesNo.no,
        source: CorrectionSource.mskBeacon,
        sinceSyncSeconds: null,
        satelliteServiceId: null,
      }),
  };
}
