import * as n2k from '../../../pgn/index.js';
import { decode, isValue } from '../../../pgn/index.js';
import { bearingText, figureText, utcText } from '../../support/figures.js';
import { MPS_PER_KNOT, MS_PER_DAY, RAD_PER_DEG } from '../../support/units.js';
import type { PgnSnapshot } from './snapshot.js';

/** Null for a value that is not available. */
type Part = string | null;

const METHODS = [
  'no fix',
  'GNSS fix',
  'DGNSS fix',
  'precise fix',
  'RTK fixed',
  'RTK float',
  'dead reckoning',
  'manual',
  'simulated',
];
const REFERENCES = ['true', 'magnetic'];
const MAX_BYTES_SHOWN = 16;
const UNINFORMATIVE_FIELD = /^(sid|reserved|spare|manufacturerCode|industryCode)/;

function quantity(label: string, value: number | null, digits: number, unit = '', perUnit = 1): Part {
  if (value === null) return null;
  return `${label} ${isValue(value) ? `${figureText(value / perUnit, digits)}${unit}` : 'out of range'}`.trimStart();
}

function angle(label: string, rad: number | null): Part {
  return quantity(label, rad, 1, '°', RAD_PER_DEG);
}

function bearing(rad: number | null, reference: number | null): Part {
  if (!isValue(rad)) return angle('', rad);
  return `${bearingText(rad / RAD_PER_DEG)} ${REFERENCES[reference ?? -1] ?? ''}`.trimEnd();
}

function position({ latitudeDeg, longitudeDeg }: n2k.Decoded<typeof n2k.positionRapidPgn>): Part {
  if (!isValue(latitudeDeg) || !isValue(longitudeDeg)) return null;
  const half = (degrees: number, sides: string): string =>
    `${Math.abs(degrees).toFixed(6)}° ${sides[degrees < 0 ? 1 : 0]}`;
  return `${half(latitudeDeg, 'NS')} ${half(longitudeDeg, 'EW')}`;
}

function utc({ dateDays, timeSeconds }: { dateDays: number | null; timeSeconds: number | null }): Part {
  if (!isValue(timeSeconds)) return null;
  const text = utcText((isValue(dateDays) ? dateDays * MS_PER_DAY : 0) + timeSeconds * 1000);
  return `${isValue(dateDays) ? text : text.slice('1970-01-01 '.length)} UTC`;
}

function summary<Definition extends n2k.PgnDefinition>(
  definition: Definition,
  parts: (values: n2k.Decoded<Definition>) => Part[],
): [number, (data: Uint8Array) => Part[]] {
  return [definition.pgn, (data): Part[] => parts(decode(definition, data))];
}

/** Navigation data in the units of a display. */
const SUMMARIES = new Map([
  summary(n2k.systemTimePgn, (values) => [utc(values)]),
  summary(n2k.localTimePgn, (values) => [
    utc(values),
    quantity('offset', values.localOffsetMinutes, 0, ' min'),
  ]),
  summary(n2k.headingPgn, (values) => [
    bearing(values.headingRad, values.reference),
    angle('variation', values.variationRad),
  ]),
  summary(n2k.rateOfTurnPgn, (values) => [
    quantity('', values.rateRadPerSecond, 1, '°/min', RAD_PER_DEG / 60),
  ]),
  summary(n2k.heavePgn, (values) => [quantity('', values.heaveM, 2, ' m')]),
  summary(n2k.attitudePgn, (values) => [
    angle('pitch', values.pitchRad),
    angle('roll', values.rollRad),
    angle('yaw', values.yawRad),
  ]),
  summary(n2k.magneticVariationPgn, (values) => [angle('', values.variationRad)]),
  summary(n2k.positionRapidPgn, (values) => [position(values)]),
  summary(n2k.cogSogPgn, (values) => [
    bearing(values.cogRad, values.reference),
    quantity('', values.sogMps, 1, ' kn', MPS_PER_KNOT),
  ]),
  summary(n2k.gnssPositionPgn, (values) => [
    METHODS[values.method ?? -1] ?? null,
    quantity('', values.satellitesUsed, 0, ' satellites'),
    position(values),
    quantity('altitude', values.altitudeM, 1, ' m'),
  ]),
  summary(n2k.gnssDopsPgn, (values) => [quantity('HDOP', values.hdop, 1), quantity('VDOP', values.vdop, 1)]),
  summary(n2k.satellitesInViewPgn, ({ satellites }) => [`${satellites.length} satellites listed`]),
]);

function fieldText(value: unknown): string {
  if (Array.isArray(value)) return `${value.length} entries`;
  if (typeof value === 'number' && !Number.isInteger(value)) return String(Number(value.toPrecision(8)));
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function bytesText(hex: string): string {
  const shown = hex.slice(0, 2 * MAX_BYTES_SHOWN).replace(/..(?!$)/g, '$& ');
  return hex.length > 2 * MAX_BYTES_SHOWN ? `${shown} … (${hex.length / 2} bytes)` : shown;
}

function joined(parts: readonly Part[]): string {
  return parts.filter((part) => part !== null).join(', ') || 'not available';
}

/** Navigation data on one line; null for any other PGN. */
export function summaryText(pgn: number, data: Uint8Array): string | null {
  const parts = SUMMARIES.get(pgn)?.(data);
  return parts === undefined ? null : joined(parts);
}

/** A message on one line: summed up, else field by field in SI units, else as its bytes. */
export function valuesText({ pgn, data, fields }: PgnSnapshot): string {
  const summed = summaryText(pgn, Buffer.from(data, 'hex'));
  if (summed !== null) return summed;
  const parts = Object.entries(fields)
    .filter(([name]) => !UNINFORMATIVE_FIELD.test(name))
    .map(([name, value]) => (value === null ? null : `${name} ${fieldText(value)}`));
  return parts.length > 0 ? joined(parts) : bytesText(data);
}
