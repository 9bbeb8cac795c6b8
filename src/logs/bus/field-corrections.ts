// Mends what canboatjs 3.20 decodes wrongly, from the raw value that it gives beside each field.
import type { ByteMap, ByteMapping } from '@canboat/canboatjs';
import type { getPgn } from '@canboat/canboatjs/dist/pgns.js';
import { decode, heavePgn, isValue } from '../../../pgn/index.js';
import { SECONDS_PER_DAY } from '../../support/units.js';

export type Fields = Record<string, unknown>;
type Layout = NonNullable<ReturnType<typeof getPgn>>[number];
type Field = Layout['Fields'][number];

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

function correctNumber(layout: Layout, field: Field, value: unknown, count: number): unknown {
  const trueResolution = RESOLUTIONS.get(`${layout.Id}.${field.Id}`);
  const resolution = trueResolution ?? Number(field.Resolution ?? 1);
  const type: string = field.FieldType;
  if (field.Id === 'transmissionInterval' && count === RESTORE_DEFAULT_INTERVAL) return 'Restore default';
  if (type === 'FLOAT') {
    const float = new Float32Array(Uint32Array.of(count).buffer)[0]!;
    return Number.isFinite(float) ? Number(float.toPrecision(7)) : null;
  }
  if (type === 'DURATION' || type === 'TIME') {
    if (isReservedCount(count, field)) return null;
    return type === 'TIME' ? timeOfDay(scaled(count, resolution)) : scaled(count, resolution);
  }
  // π rounds up to 3.1416, which canboatjs takes for out of range.
  const isRoundedLimit = field.Unit === 'rad' && count === Math.round((field.RangeMax ?? NaN) / resolution);
  const hasWrongScale = trueResolution !== undefined || (field.Offset !== undefined && resolution !== 1);
  const needsScaling = (isRoundedLimit || hasWrongScale) && !isReservedCount(count, field);
  return needsScaling ? scaled(count, resolution, field.Offset) : value;
}

function correctField(layout: Layout, field: Field, value: unknown, raw: ByteMapping | undefined): unknown {
  if (typeof raw?.value !== 'number') return value ?? null;
  // A NAME has more bits than a JavaScript number holds.
  if ((field.FieldType as string) === 'ISO_NAME') return Buffer.from(raw.bytes).reverse().toString('hex');
  return correctNumber(layout, field, value, raw.value) ?? null;
}

function correctGroup(layout: Layout, fields: Fields, raw: ByteMap): Fields {
  const corrected: Fields = {};
  // `fields` lacks some values that `raw` has, and the other way round.
  for (const name of Object.keys({ ...raw, ...fields })) {
    const value = fields[name];
    const field = layout.Fields.find(({ Id }) => Id === name);
    const rawValue = raw[name];
    if (Array.isArray(rawValue)) {
      corrected[name] = (value as Fields[]).map((group, at) =>
        correctGroup(layout, group, rawValue[at] ?? {}),
      );
    } else if (field === undefined) {
      corrected[name] = value;
    } else if (layout.Id === 'gnssSatsInView' && name === 'reserved11') {
      corrected.gnssSystem = CONSTELLATIONS[Number(rawValue?.value)] ?? null;
    } else if (!['RESERVED', 'SPARE'].includes(field.FieldType)) {
      corrected[name] = correctField(layout, field, value, rawValue);
    }
  }
  return corrected;
}

export function correctFields(layout: Layout, fields: Fields, raw: ByteMap, data: Uint8Array): Fields {
  const corrected = correctGroup(layout, fields, raw);
  if (layout.PGN !== heavePgn.pgn) return corrected;
  const { delaySeconds, delaySource } = decode(heavePgn, data);
  return {
    ...corrected,
    delay: isValue(delaySeconds) ? delaySeconds : null,
    delaySource: isValue(delaySource) ? delaySource : null,
  };
}
