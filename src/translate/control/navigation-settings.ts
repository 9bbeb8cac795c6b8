import {
  DgnssMode,
  encode,
  gnssControlPgn,
  GnssMode,
  OUT_OF_RANGE,
  raimSettingsPgn,
  YesNo,
} from '../../../pgn/index.js';
import { ParameterError } from '../../n2k/group-function.js';
import { HEIGHT } from '../../receiver/commands/argument.js';
import { parseCommand } from '../../receiver/commands/parse.js';
import type { ReceiverSession } from '../../receiver/session/session.js';
import type { Settings } from '../../receiver/session/settings.js';
import { RAD_PER_DEG } from '../../support/units.js';
import { restoring, type SettingsPgn, type Step, valueOf } from './settings-service.js';

type Navigation = Settings['navigation'];

const MODES: Partial<Record<string, number>> = {
  NEVER: GnssMode.threeD,
  SOMETIMES: GnssMode.auto,
  SATS: GnssMode.auto,
  ALWAYS: GnssMode.twoD,
};

/** PGN 129538: elevation mask, correction age, SBAS and the altitude for 2D fixes. */
export function gnssControl(session: ReceiverSession): SettingsPgn<Navigation> {
  return {
    definition: gnssControlPgn,
    read: (nowMs, done) => session.read('navigation', nowMs, (outcome, atMs) => done(valueOf(outcome), atMs)),
    report: reportNavigation,
    plan(
      { elevationMaskRad, maxCorrectionAgeSeconds, dgnssMode, antennaAltitudeM, useAntennaAltitude },
      current,
    ): Step[] {
      const steps: Step[] = [];
      if (elevationMaskRad !== undefined) {
        const command = `$JMASK,${Math.round(elevationMaskRad / RAD_PER_DEG)}`;
        steps.push({
          fields: ['elevationMaskRad'],
          command,
          undo: restoring('JMASK', current?.elevationMaskDeg),
        });
      }
      if (maxCorrectionAgeSeconds !== undefined) {
        const command = `$JAGE,${Math.round(maxCorrectionAgeSeconds)}`;
        steps.push({
          fields: ['maxCorrectionAgeSeconds'],
          command,
          undo: restoring('JAGE', current?.maxCorrectionAgeS),
        });
      }
      if (dgnssMode !== undefined) steps.push(planSbas(dgnssMode, current?.differentialSource ?? null));
      if (antennaAltitudeM !== undefined || useAntennaAltitude !== undefined) {
        steps.push(...planAltitude(antennaAltitudeM, useAntennaAltitude, current?.altitudeAiding ?? null));
      }
      return steps;
    },
  };
}

function reportNavigation({
  elevationMaskDeg,
  maxCorrectionAgeS,
  differentialSource,
  altitudeAiding,
}: Navigation): Uint8Array {
  const isFixed = altitudeAiding?.mode === 'ALWAYS';
  const sbas = differentialSource === 'WAAS' ? DgnssMode.sbasIfAvailable : DgnssMode.noSbas;
  return encode(gnssControlPgn, {
    elevationMaskRad: elevationMaskDeg === null ? null : elevationMaskDeg * RAD_PER_DEG,
    pdopMask: null,
    pdopSwitch: altitudeAiding?.mode === 'SOMETIMES' ? altitudeAiding.value : null,
    snrMaskDb: null,
    mode: MODES[altitudeAiding?.mode ?? ''] ?? null,
    dgnssMode: differentialSource === null ? null : sbas,
    positionFilter: null,
    maxCorrectionAgeSeconds: maxCorrectionAgeS,
    antennaAltitudeM: isFixed ? altitudeAiding.value : null,
    useAntennaAltitude: altitudeAiding && (isFixed ? YesNo.yes : YesNo.no),
  });
}

function planSbas(mode: number, source: string | null): Step {
  const step = { fields: ['dgnssMode'], undo: restoring('JDIFF', source) };
  if (mode === DgnssMode.sbasIfAvailable || mode === DgnssMode.sbas)
    return { ...step, command: '$JDIFF,WAAS' };
  if (mode !== DgnssMode.noSbas) return { ...step, error: ParameterError.outOfRange };
  if (source === null) return { ...step, error: ParameterError.unable };
  // With a beacon or RTK as the source, SBAS is off already and those corrections must stay.
  return source === 'WAAS' || source === 'NONE' ? { ...step, command: '$JDIFF,NONE' } : step;
}

/** The receiver keeps an altitude only while it uses it, and an altitude alone never turns that on. */
function planAltitude(
  altitudeM: number | undefined,
  use: number | undefined,
  aiding: Navigation['altitudeAiding'],
): Step[] {
  if (altitudeM !== undefined && HEIGHT.canonical(altitudeM.toFixed(2)) === null) {
    return [{ fields: ['antennaAltitudeM'], error: ParameterError.outOfRange }];
  }
  if (use === OUT_OF_RANGE) return [{ fields: ['useAntennaAltitude'], error: ParameterError.outOfRange }];
  const undo = restoring('JALT', aiding && `${aiding.mode},${aiding.value ?? 0}`);
  const step = { fields: ['antennaAltitudeM', 'useAntennaAltitude'], undo };
  if (use === YesNo.no) {
    if (aiding === null) return [{ ...step, error: ParameterError.unable }];
    return [MODES[aiding.mode] === GnssMode.auto ? step : { ...step, command: '$JALT,NEVER,0' }];
  }
  const isFixed = aiding?.mode === 'ALWAYS';
  const heightM = altitudeM ?? (isFixed ? aiding.value : null);
  if (heightM === null || (use === undefined && !isFixed)) return [{ ...step, error: ParameterError.unable }];
  return [{ ...step, command: `$JALT,ALWAYS,${Number(heightM.toFixed(2))}` }];
}

type Raim = Settings['raim'];

const RAIM_FIELDS = ['radialErrorLimitM', 'missedDetectionPercent', 'falseAlarmPercent'];

/** The field counts whole per cent, and 0 would promise too much. */
function wholePercent(percent: number): number {
  return Math.round(percent) === 0 ? OUT_OF_RANGE : percent;
}

function raimCommand(...values: number[]): string {
  return `$JRAIM,${values.map((value) => Number(value.toFixed(3))).join(',')}`;
}

/** PGN 129546. The receiver takes its three values together. */
export function raimSettings(session: ReceiverSession): SettingsPgn<Raim> {
  return {
    definition: raimSettingsPgn,
    read: (nowMs, done) => session.read('raim', nowMs, (outcome, atMs) => done(valueOf(outcome), atMs)),
    report: (raim) =>
      encode(raimSettingsPgn, {
        radialErrorLimitM: raim.protectionRadiusM,
        falseAlarmPercent: wholePercent(raim.falseAlarmPercent),
        missedDetectionPercent: wholePercent(raim.missedDetectionPercent),
        residualFilterSeconds: null,
      }),
    plan(values, current): Step[] {
      const wanted = RAIM_FIELDS.map((name) => values[name]);
      if (wanted.every((value) => value === undefined)) return [];
      // Each value is tried beside two that are always allowed, to blame the right field.
      const bad = RAIM_FIELDS.filter(
        (_, index) => !parseCommand(raimCommand(...[1, 1, 1].with(index, wanted[index] ?? 1))).ok,
      );
      if (bad.length > 0) return [{ fields: bad, error: ParameterError.outOfRange }];
      const kept = [current?.protectionRadiusM, current?.missedDetectionPercent, current?.falseAlarmPercent];
      const all = wanted.flatMap((value, index) => value ?? kept[index] ?? []);
      const fields = RAIM_FIELDS;
      return [
        all.length < fields.length
          ? { fields, error: ParameterError.unable }
          : { fields, command: raimCommand(...all) },
      ];
    },
  };
}
