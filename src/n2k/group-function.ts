import {
  type Field,
  type FieldValue,
  findField,
  findPgn,
  pairValueBytes,
  pairWidth,
  type PgnDefinition,
  readPairValue,
  type Values,
} from '../../pgn/index.js';
import { isProprietary } from './frame.js';

// PGN 126208, by which one node requests, reads and sets the fields of another's PGNs.

export const GROUP_FUNCTION_PGN = 126208;
export const GROUP_FUNCTION_PRIORITY = 3;

export const PgnError = {
  none: 0,
  unsupported: 1,
  unavailable: 2,
  denied: 3,
  requestUnsupported: 4,
  readWriteUnsupported: 6,
} as const;
export const TransmissionError = {
  none: 0,
  unsupported: 1,
  tooShort: 2,
  denied: 3,
  requestUnsupported: 4,
} as const;
export const ParameterError = {
  none: 0,
  invalidField: 1,
  unable: 2,
  outOfRange: 3,
  denied: 4,
  unsupported: 5,
  readWriteUnsupported: 6,
} as const;

const Code = {
  request: 0,
  command: 1,
  acknowledge: 2,
  read: 3,
  readReply: 4,
  write: 5,
  writeReply: 6,
} as const;
const KEEP_INTERVAL = 0xffffffff;
const DEFAULT_INTERVAL = 0xfffffffe;
const KEEP_OFFSET = 0xffff;
const KEEP_PRIORITY = 8;
const DEFAULT_PRIORITY = 9;
const HEAD_BYTES = 4;

/** A field number with a value in that field's own format. */
export interface Pair {
  readonly number: number;
  readonly field: Field;
  readonly value: FieldValue;
  readonly bytes: Uint8Array;
}

/** An unknown field has no known width, so reading stops there and `pairs` may be fewer than `count`. */
export interface Pairs {
  readonly count: number;
  readonly pairs: readonly Pair[];
}

export interface Request extends Pairs {
  readonly kind: 'request';
  readonly pgn: number;
  readonly intervalMs: number | 'keep' | 'default';
  readonly offsetMs: number | 'keep';
}

export interface Command extends Pairs {
  readonly kind: 'command';
  readonly pgn: number;
  /** Above 7 it is a code without meaning. */
  readonly priority: number | 'keep' | 'default';
}

export interface Verdict {
  readonly pgnError: number;
  readonly transmissionError: number;
  readonly parameterErrors: readonly number[];
}

export interface Acknowledge extends Verdict {
  readonly kind: 'acknowledge';
  readonly pgn: number;
}

interface Selective {
  readonly pgn: number;
  readonly uniqueId: number;
  readonly selection: Pairs;
}

export interface Read extends Selective {
  readonly kind: 'read';
  readonly fieldNumbers: readonly number[];
}

export interface Write extends Selective, Pairs {
  readonly kind: 'write';
}

interface Reply extends Selective, Pairs {
  readonly kind: 'reply';
}

/** Cut short, or of an unknown function. */
interface Malformed {
  readonly kind: 'malformed';
  readonly pgn: number;
}

type GroupFunction = Request | Command | Acknowledge | Read | Write | Reply | Malformed;

/** Whether a message asks for something. Answering an answer would go on for ever. */
export function expectsAnswer(data: Uint8Array): boolean {
  const code = data[0];
  return code !== Code.acknowledge && code !== Code.readReply && code !== Code.writeReply;
}

function readPairs(pgn: number, data: Uint8Array, start: number, count: number): Pairs {
  const definition = findPgn(pgn);
  const pairs: Pair[] = [];
  for (let offset = start; definition !== undefined && pairs.length < count;) {
    const number = data[offset++] ?? 0;
    const field = findField(definition, number);
    const width = field === undefined ? null : pairWidth(field, data, offset);
    if (field === undefined || width === null) break;
    pairs.push({
      number,
      field,
      value: readPairValue(field, data, offset),
      bytes: data.subarray(offset, offset + width),
    });
    offset += width;
  }
  return { count, pairs };
}

function parseRequest(pgn: number, data: Uint8Array): Request | null {
  if (data.length < 11) return null;
  const view = new DataView(data.buffer, data.byteOffset);
  const interval = view.getUint32(4, true);
  const offset = view.getUint16(8, true);
  return {
    kind: 'request',
    pgn,
    intervalMs: interval === KEEP_INTERVAL ? 'keep' : interval === DEFAULT_INTERVAL ? 'default' : interval,
    offsetMs: offset === KEEP_OFFSET ? 'keep' : offset * 10,
    ...readPairs(pgn, data, 11, data[10]!),
  };
}

function parseCommand(pgn: number, data: Uint8Array): Command | null {
  if (data.length < 6) return null;
  const code = data[4]! & 15;
  // Some displays send "not available" where they mean "keep".
  const priority =
    code === KEEP_PRIORITY || code === 15 ? 'keep' : code === DEFAULT_PRIORITY ? 'default' : code;
  return { kind: 'command', pgn, priority, ...readPairs(pgn, data, 6, data[5]!) };
}

function parseAcknowledge(pgn: number, data: Uint8Array): Acknowledge | null {
  if (data.length < 6) return null;
  const length = Math.min(data[5]!, (data.length - 6) * 2);
  const parameterErrors = Array.from(
    { length },
    (_, index) => (data[6 + (index >> 1)]! >> (4 * (index & 1))) & 15,
  );
  return {
    kind: 'acknowledge',
    pgn,
    pgnError: data[4]! & 15,
    transmissionError: data[4]! >> 4,
    parameterErrors,
  };
}

function parseSelective(pgn: number, data: Uint8Array): Read | Write | Reply | null {
  const start = HEAD_BYTES + (isProprietary(pgn) ? 2 : 0);
  const [uniqueId, selectionCount, count] = data.subarray(start);
  if (uniqueId === undefined || selectionCount === undefined || count === undefined) return null;
  const selection = readPairs(pgn, data, start + 3, selectionCount);
  const restAt = selection.pairs.reduce((offset, { bytes }) => offset + 1 + bytes.length, start + 3);
  const rest = data.subarray(selection.pairs.length === selectionCount ? restAt : data.length);
  const head = { pgn, uniqueId, selection };
  if (data[0] === Code.read) {
    return {
      kind: 'read',
      ...head,
      fieldNumbers: Array.from({ length: count }, (_, index) => rest[index] ?? 0),
    };
  }
  return { kind: data[0] === Code.write ? 'write' : 'reply', ...head, ...readPairs(pgn, rest, 0, count) };
}

const PARSERS = [
  parseRequest,
  parseCommand,
  parseAcknowledge,
  parseSelective,
  parseSelective,
  parseSelective,
  parseSelective,
];

/** Null when the message is too short even to name a PGN. */
export function parseGroupFunction(data: Uint8Array): GroupFunction | null {
  if (data.length < HEAD_BYTES) return null;
  const pgn = data[1]! | (data[2]! << 8) | (data[3]! << 16);
  return PARSERS[data[0]!]?.(pgn, data) ?? { kind: 'malformed', pgn };
}

type RawPair = Pick<Pair, 'number' | 'bytes'>;

function build(
  code: number,
  pgn: number,
  head: readonly number[],
  pairs: readonly RawPair[] = [],
): Uint8Array {
  const tail = pairs.flatMap(({ number, bytes }) => [number, ...bytes]);
  return Uint8Array.from([code, pgn, pgn >> 8, pgn >> 16, ...head, ...tail]);
}

/** Without an interval it asks for the PGN once; an interval of 0 stops it. */
export function encodeRequest(
  pgn: number,
  { intervalMs }: { intervalMs?: number | 'default' } = {},
): Uint8Array {
  const interval = intervalMs === 'default' ? DEFAULT_INTERVAL : (intervalMs ?? KEEP_INTERVAL);
  return build(Code.request, pgn, [interval, interval >> 8, interval >> 16, interval >> 24, 0xff, 0xff, 0]);
}

export function encodeCommand<Definition extends PgnDefinition>(
  definition: Definition,
  values: Partial<Values<Definition>>,
  priority: number | 'default' = KEEP_PRIORITY,
): Uint8Array {
  const byName = values as Record<string, FieldValue | undefined>;
  const pairs = definition.fields.flatMap((field, index) => {
    const value = byName[field.name];
    return value === undefined ? [] : [{ number: index + 1, bytes: pairValueBytes(field, value) }];
  });
  const code = priority === 'default' ? DEFAULT_PRIORITY : priority;
  return build(Code.command, definition.pgn, [0xf0 | code, pairs.length], pairs);
}

export function encodeAcknowledge(
  pgn: number,
  { pgnError, transmissionError, parameterErrors }: Verdict,
): Uint8Array {
  const head = [pgnError | (transmissionError << 4), parameterErrors.length];
  for (let index = 0; index < parameterErrors.length; index += 2) {
    head.push(parameterErrors[index]! | ((parameterErrors[index + 1] ?? 15) << 4));
  }
  return build(Code.acknowledge, pgn, head);
}

export function encodeReply(
  { kind, pgn, uniqueId, selection }: Read | Write,
  pairs: readonly RawPair[],
): Uint8Array {
  const code = kind === 'read' ? Code.readReply : Code.writeReply;
  return build(code, pgn, [uniqueId, selection.count, pairs.length], [...selection.pairs, ...pairs]);
}
