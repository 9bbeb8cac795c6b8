import * as v from 'valibot';

type Schema<Output = unknown> = v.GenericSchema<unknown, Output>;

/** Where a value lies in the file, such as `['device', 'held', 'address']`. */
export type FieldPath = readonly (string | number)[];

export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const fieldOf = (value: unknown, key: string): unknown =>
  isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;

/** The schema of each field, where the schema is that of an object or a record. */
function fieldSchemas(schema: Schema, found: object): [string, Schema][] | null {
  // Valibot's general type hides the members by which its schemas hold others.
  const { wrapped, entries, value } = schema as {
    wrapped?: Schema;
    entries?: Record<string, Schema>;
    value?: Schema;
  };
  if (wrapped !== undefined) return fieldSchemas(wrapped, found);
  if (entries !== undefined) return Object.entries(entries);
  return value === undefined ? null : Object.keys(found).map((key) => [key, value]);
}

/** Makes a value fit its schema by replacing as little of it as it can, and notes what it replaced. */
export class FieldMender {
  /** With dots between the keys. */
  readonly badFields: string[] = [];

  noteBad(path: FieldPath): void {
    this.badFields.push(path.join('.'));
  }

  /** A bad field takes the value that it has in `spare`. Undefined when that is of no use either. */
  mend<Output>(schema: Schema<Output>, found: unknown, spare: unknown, path: FieldPath): Output | undefined {
    const whole = v.safeParse(schema, found);
    if (whole.success) return whole.output;
    const fields = isRecord(found) ? fieldSchemas(schema, found) : null;
    if (fields === null) this.noteBad(path);
    const entries = fields
      ?.map(([key, field]) => [
        key,
        this.mend(field, fieldOf(found, key), fieldOf(spare, key), [...path, key]),
      ])
      .filter(([, value]) => value !== undefined);
    const candidates: unknown[] = entries === undefined ? [spare] : [Object.fromEntries(entries), spare];
    return candidates.map((each) => v.safeParse(schema, each)).find((result) => result.success)?.output;
  }
}
