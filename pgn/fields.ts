/** The kinds of field that layouts are made of. Fields are packed in order, lowest bit first. */

/** A measurement. Its three highest codes are kept for "not available", "out of range" and future use. */
export interface NumberField<Name extends string = string> {
  readonly kind: 'number';
  readonly name: Name;
  readonly bits: number;
  readonly signed: boolean;
  /** The value of one count, in the unit that the name carries. */
  readonly resolution: number;
  /** The values that make sense, where the bits could hold more. */
  readonly range?: Range;
}

/** One of a list. All ones is "not available" and the code below it "error", unless the list uses them. */
export interface LookupField<Name extends string = string> {
  readonly kind: 'lookup';
  readonly name: Name;
  readonly bits: number;
  readonly lookup: Lookup;
}

/** A whole number that may use every code, so it can be neither absent nor out of range. */
export interface IdentifierField<Name extends string = string> {
  readonly kind: 'identifier';
  readonly name: Name;
  readonly bits: number;
}

/** ASCII, padded to a fixed length. */
export interface FixedTextField<Name extends string = string> {
  readonly kind: 'fixedText';
  readonly name: Name;
  readonly bits: number;
  /** The bytes are a node's NAME, which no number could hold. Its value is those bytes in hex, as they travel. */
  readonly isNodeName?: true;
}

/** Text after a length byte and an encoding byte. */
export interface VariableTextField<Name extends string = string> {
  readonly kind: 'variableText';
  readonly name: Name;
  /** Those of the two leading bytes. */
  readonly bits: 16;
  /** In ASCII. A text in UTF-16 may have as many characters, and so twice the bytes. */
  readonly maxBytes: number;
}

/** Bits that the codec fills in: ones, zeros, or the number of entries in the repeating set. */
export interface FilledField {
  readonly kind: 'reserved' | 'spare' | 'count';
  readonly name: 'reserved' | 'spare' | 'count';
  readonly bits: number;
}

export type TextField = FixedTextField | VariableTextField;
export type Field = NumberField | LookupField | IdentifierField | TextField | FilledField;
export type Lookup = Readonly<Record<string, number>>;
export type Range = readonly [min: number, max: number];

export function unsigned<Name extends string>(
  name: Name,
  bits: number,
  resolution = 1,
  range?: Range,
): NumberField<Name> {
  return { kind: 'number', name, bits, signed: false, resolution, range };
}

export function signed<Name extends string>(
  name: Name,
  bits: number,
  resolution = 1,
  range?: Range,
): NumberField<Name> {
  return { kind: 'number', name, bits, signed: true, resolution, range };
}

export function lookup<Name extends string>(name: Name, bits: number, codes: Lookup): LookupField<Name> {
  return { kind: 'lookup', name, bits, lookup: codes };
}

export function identifier<Name extends string>(name: Name, bits: number): IdentifierField<Name> {
  return { kind: 'identifier', name, bits };
}

export function fixedText<Name extends string>(name: Name, bytes: number): FixedTextField<Name> {
  return { kind: 'fixedText', name, bits: bytes * 8 };
}

export function nodeName<Name extends string>(name: Name): FixedTextField<Name> {
  return { ...fixedText(name, 8), isNodeName: true };
}

export function variableText<Name extends string>(name: Name, maxBytes: number): VariableTextField<Name> {
  return { kind: 'variableText', name, bits: 16, maxBytes };
}

export function reserved(bits: number): FilledField {
  return { kind: 'reserved', name: 'reserved', bits };
}

export function spare(bits: number): FilledField {
  return { kind: 'spare', name: 'spare', bits };
}

/** An angle from 0 to 2π. */
export function bearing<Name extends string>(name: Name): NumberField<Name> {
  return unsigned(name, 16, 1e-4, [0, 2 * Math.PI]);
}

/** An angle from −π to π. */
export function signedAngle<Name extends string>(name: Name): NumberField<Name> {
  return signed(name, 16, 1e-4, [-Math.PI, Math.PI]);
}

/** Days since 1970-01-01 UTC. */
export function date<Name extends string>(name: Name): NumberField<Name> {
  return unsigned(name, 16);
}

export function latitude(bits: number, resolution: number): NumberField<'latitudeDeg'> {
  return signed('latitudeDeg', bits, resolution, [-90, 90]);
}

export function longitude(bits: number, resolution: number): NumberField<'longitudeDeg'> {
  return signed('longitudeDeg', bits, resolution, [-180, 180]);
}

/** The sequence identifier, 0 to 252: messages that share one describe the same measurement. */
export const SID = unsigned('sid', 8);

/** Since UTC midnight, with room for a leap second. */
export const TIME_OF_DAY = unsigned('timeSeconds', 32, 1e-4, [0, 86_401]);

export const COUNT: FilledField = { kind: 'count', name: 'count', bits: 8 };

export function isText(field: Field): field is TextField {
  return field.kind === 'fixedText' || field.kind === 'variableText';
}
