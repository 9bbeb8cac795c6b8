// Mends what canboatjs 3.20 decodes wrongly, from the raw value that it gives beside each field.
import type { ByteMap } from '@canboat/canboatjs';
import type { getPgn } from '@canboat/canboatjs/dist/pgns.js';
import { decode, heavePgn, isValue } from '../../../pgn/index.js';
import { SECONDS_PER_DAY } from '../../support/units.js';

export type Fields = Record<string, unknown>;
export type Layout = NonNullable<ReturnType<typeof getPgn>>[number];
export type Field = Layout['Fields'][number];

export interface Correction {
  readonly name: string;
  /** From canboatjs's value, and the raw count that it came from if it came from one. */
  apply(value: unknown, count: unknown): unknown;
}

const DEGREES_PER_DELTA_COUNT = 1e-5 / 3600;
const RESOLUTIONS: ReadonlyMap<string, number> = new Map([
  ['heartbeat.dataTransmitOffset', 0.001],
  ['positionDeltaRapidUpdate.latitudeDelta', DEGREES_PER_DELTA_COUNT],
  ['positionDeltaRapidUpdate.longitudeDelta', DEGREES_PER_DELTA_COUNT],
]);
const RESTORE_DEFAULT_INTERVAL = 0xfffffffe;
const CONSTELLATIONS = ['GPS', 'GLONASS', 'Galileo', 'BeiDou', 'QZSS'];

function scaled(count: number, resolution: number, offset: number = 0): number {
  return Number((count * resolution + offset).toPrecision(15));
}

/** The three highest counts of a number are "not available", "out of range" and reserved. */
function isReservedCount(count: number, { BitLength = 0, Signed }: Field): boolean {
  return count >= 2 ** (Signed ? BitLength - 1 : BitLength) - 3;
}

function timeOfDay(seconds: number): string | null {
  if (seconds > SECONDS_PER_DAY + 1) return null;
  const whole = Math.floor(seconds);
  const clock = whole >= SECONDS_PER_DAY ? '23:59:60' : new Date(whole * 1000).toISOString().slice(11, 19);
  return seconds === whole ? clock : clock + (seconds - whole).toFixed(4).slice(1);
}

function floatOf(count: number): number | null {
  const float = new Float32Array(Uint32Array.of(count).buffer)[0]!;
  return Number.isFinite(float) ? Number(float.toPrecision(7)) : null;
}

function numberCorrection(layout: Layout, field: Field): (value: unknown, count: number) => unknown {
  const trueResolution = RESOLUTIONS.get(`${layout.Id}.${field.Id}`);
  const resolution = trueResolution ?? Number(field.Resolution ?? 1);
  const type: string = field.FieldType;
  if (type === 'FLOAT') return (_value, count) => floatOf(count);
  if (type === 'DURATION' || type === 'TIME') {
    return (_value, count) => {
      if (isReservedCount(count, field)) return null;
      return type === 'TIME' ? timeOfDay(scaled(count, resolution)) : scaled(count, resolution);
    };
  }
  // π rounds up to 3.1416, which canboatjs takes for out of range.
  const roundedLimit = field.Unit === 'rad' ? Math.round((field.RangeMax ?? NaN) / resolution) : NaN;
  const hasWrongScale = trueResolution !== undefined || (field.Offset !== undefined && resolution !== 1);
  return (value, count) => {
    const needsScaling = (count === roundedLimit || hasWrongScale) && !isReservedCount(count, field);
    return needsScaling ? scaled(count, resolution, field.Offset) : value;
  };
}

/** Null for a field that is left out. */
export function correctionOf(layout: Layout, field: Field): Correction | null {
  if (layout.Id === 'gnssSatsInView' && field.Id === 'reserved11') {
    return { name: 'gnssSystem', apply: (_value, count) => CONSTELLATIONS[Number(count)] ?? null };
  }
  if (['RESERVED', 'SPARE'].includes(field.FieldType)) return null;
  const correctNumber = numberCorrection(layout, field);
  const restoreDefault = field.Id === 'transmissionInterval' ? RESTORE_DEFAULT_INTERVAL : NaN;
  return {
    name: field.Id,
    apply(value, count): unknown {
      if (count === restoreDefault) return 'Restore default';
      return (typeof count === 'number' ? correctNumber(value, count) : value) ?? null;
    },
  };
}

/** Mends the fields that canboatjs has read, from the raw values beside them. */
export function correctFields(layout: Layout, fields: Fields, raw: ByteMap): Fields {
  const corrected: Fields = {};
  // `fields` lacks some values that `raw` has, and the other way round.
  for (const name of Object.keys({ ...raw, ...fields })) {
    const value = fields[name];
    const field = layout.Fields.find(({ Id }) => Id === name);
    const rawValue = raw[name];
    if (Array.isArray(rawValue)) {
      corrected[name] = (value as Fields[]).map((group, at) =>
        correctFields(layout, group, rawValue[at] ?? {}),
      );
    } else if (field === undefined) {
      corrected[name] = value;
    } else if ((field.FieldType as string) === 'ISO_NAME' && typeof rawValue?.value === 'number') {
      // A NAME has more bits than a JavaScript number holds.
      corrected[name] = Buffer.from(rawValue.bytes).reverse().toString('hex');
    } else {
      const correction = correctionOf(layout, field);
      if (correction !== null) corrected[correction.name] = correction.apply(value, rawValue?.value);
    }
  }
  return corrected;
}

/** Adds the fields that canboat's layout lacks. */
export function completeFields(layout: Layout, fields: Fields, data: Uint8Array): Fields {
  if (layout.PGN !== heavePgn.pgn) return fields;
  const { delaySeconds, delaySource } = decode(heavePgn, data);
  return {
    ...fields,
    delay: isValue(delaySeconds) ? delaySeconds : null,
    delaySource: isValue(delaySource) ? delaySource : null,
  };
}
