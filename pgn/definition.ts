import type { Field, FilledField, IdentifierField, TextField } from './fields.js';

/** How well a layout is known. The NMEA 2000 standard is not public, so none was checked against it. */
export type Evidence =
  /** Public sources describe it, and recordings of a bus bear them out. */
  | 'captured'
  /** Independent public sources agree on it. */
  | 'documented'
  /** It rests on one public source. */
  | 'single source';

export interface RepeatingSet {
  readonly name: string;
  readonly fields: readonly Field[];
}

export interface PgnDefinition {
  readonly pgn: number;
  readonly name: string;
  readonly priority: number;
  readonly framing: 'single' | 'fast' | 'transport';
  /** The default time between messages; null for a PGN that is sent only when called for. */
  readonly intervalMs: number | null;
  readonly evidence: Evidence;
  /** What remains in doubt. */
  readonly note?: string;
  /** In the order of their field numbers, which start at 1 and go on through the repeating set. */
  readonly fields: readonly Field[];
  /** Follows the fields, as often as their count says or else to the end of the message. */
  readonly repeating?: RepeatingSet;
}

/** Keeps the literal field names, from which the types of the values are derived. */
export function definePgn<const Definition extends PgnDefinition>(definition: Definition): Definition {
  return definition;
}

/** What a field's error code decodes to. Like any value that is too large, it encodes as that code. */
export const OUT_OF_RANGE = Infinity;

/** Whether a decoded number is a measurement, rather than "not available" or "out of range". */
export function isValue(decoded: number | null | undefined): decoded is number {
  return Number.isFinite(decoded);
}

export type FieldValue = number | string | null;

type Named<Fields extends readonly Field[]> = Exclude<Fields[number], FilledField>;

type FieldsToEncode<Fields extends readonly Field[]> = {
  readonly [F in Named<Fields> as F['name']]: F extends TextField
    ? string | null
    : F extends IdentifierField
      ? number
      : number | null;
};

type DecodedFields<Fields extends readonly Field[]> = {
  [F in Named<Fields> as F['name']]: F extends TextField ? string | null : number | null;
};

/** What `encode` takes: every field by name. Null and NaN mean "not available". */
export type Values<Definition extends PgnDefinition> = FieldsToEncode<Definition['fields']> &
  (Definition extends { repeating: infer Set extends RepeatingSet }
    ? { readonly [Name in Set['name']]: readonly FieldsToEncode<Set['fields']>[] | null }
    : unknown);

/** What `decode` gives. A field that is not available, or beyond the end of the payload, is null. */
export type Decoded<Definition extends PgnDefinition> = PgnDefinition extends Definition
  ? Record<string, FieldValue | Record<string, FieldValue>[]>
  : DecodedFields<Definition['fields']> &
      (Definition extends { repeating: infer Set extends RepeatingSet }
        ? { [Name in Set['name']]: DecodedFields<Set['fields']>[] }
        : unknown);
