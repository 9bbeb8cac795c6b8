import { decode, type Field, findPgn, isValue, PGNS } from '../../../../pgn/index.js';
import type { N2kMessage } from '../../../n2k/frame.js';
import { signedDegrees } from '../../../nav/angles.js';
import { turnRad } from '../../../health/sources/geometry.js';

/** The difference allowed in fields of each name, in the unit that the name carries. */
export type Tolerances = Readonly<Record<string, number>>;

/** Counters depend on when a log began, and 129029 holds more digits than any receiver gives. */
const DEFAULT_TOLERANCES: Tolerances = {
  sid: Infinity,
  counter: Infinity,
  latitudeDeg: 1e-7,
  longitudeDeg: 1e-7,
  altitudeM: 0.001,
};
/** Keeps a difference of exactly the tolerance inside it, despite binary fractions. */
const ROUNDING = 1 + 1e-6;

type FieldValues = Readonly<Record<string, unknown>>;

/** The names that a tolerance can be given for. */
export function comparedFieldNames(): string[] {
  const fields = PGNS.flatMap(({ fields, repeating }) => [...fields, ...(repeating?.fields ?? [])]);
  return [
    ...new Set(
      fields.filter(({ kind }) => !['reserved', 'spare', 'count'].includes(kind)).map(({ name }) => name),
    ),
  ];
}

function valueText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value !== 'number' ? 'not available' : isValue(value) ? String(value) : 'out of range';
}

function distance(field: Field, actual: number, expected: number): number {
  if (field.name === 'longitudeDeg') return Math.abs(signedDegrees(actual - expected));
  return field.name.endsWith('Rad') ? turnRad(actual, expected) : Math.abs(actual - expected);
}

function fieldDifferences(
  fields: readonly Field[],
  actual: FieldValues,
  expected: FieldValues,
  tolerances: Tolerances,
): string[] {
  return fields.flatMap((field) => {
    const { name } = field;
    const [value, wanted] = [actual[name], expected[name]];
    const tolerance =
      tolerances[name] ??
      DEFAULT_TOLERANCES[name] ??
      (field.kind === 'number' && field.resolution < 1 ? field.resolution : 0);
    if (value === wanted || tolerance === Infinity) return [];
    const isNear =
      typeof value === 'number' &&
      typeof wanted === 'number' &&
      distance(field, value, wanted) <= tolerance * ROUNDING;
    return isNear ? [] : [`${name} is ${valueText(value)}, expected ${valueText(wanted)}`];
  });
}

/** How two messages of one PGN differ: by field where we know the layout, else by their bytes. */
export function differences(actual: N2kMessage, expected: N2kMessage, tolerances: Tolerances): string[] {
  if (Buffer.compare(actual.data, expected.data) === 0) return [];
  const definition = findPgn(actual.pgn);
  if (definition === undefined) {
    const [bytes, wanted] = [actual, expected].map(({ data }) => Buffer.from(data).toString('hex'));
    return [`data is ${bytes}, expected ${wanted}`];
  }
  const values = decode(definition, actual.data);
  const wanted = decode(definition, expected.data);
  const found = fieldDifferences(definition.fields, values, wanted, tolerances);
  if (definition.repeating === undefined) return found;
  const { name, fields } = definition.repeating;
  const entries = values[name] as FieldValues[];
  const wantedEntries = wanted[name] as FieldValues[];
  if (entries.length !== wantedEntries.length) {
    return [...found, `${name} has ${entries.length} entries, expected ${wantedEntries.length}`];
  }
  return found.concat(
    entries.flatMap((entry, index) =>
      fieldDifferences(fields, entry, wantedEntries[index]!, tolerances).map(
        (text) => `${name}[${index}].${text}`,
      ),
    ),
  );
}
