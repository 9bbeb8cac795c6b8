import { MAX_FAST_PACKET_BYTES } from '../../n2k/fast-packet.js';

// Our own use of the proprietary PGN 126720: any receiver command, and its whole reply.
// docs/bus-control.md gives the layout, which is released and must not change.

export const COMMAND_MESSAGE_PGN = 126720;
/** The lowest, so that a long reply never delays data. */
export const COMMAND_MESSAGE_PRIORITY = 7;

/** What became of a command. The position of each is its code on the bus. */
export const COMMAND_STATUSES = [
  'accepted',
  'refused',
  'timed-out',
  'denied',
  'invalid',
  'busy',
  'unavailable',
] as const;
export type CommandStatus = (typeof COMMAND_STATUSES)[number];

export interface CommandResult {
  readonly status: CommandStatus;
  /** What the receiver said; when it said nothing and the command failed, the reason. */
  readonly lines: readonly string[];
}

export interface CommandEnvelope {
  /** The one in the bridge's NAME. */
  readonly manufacturerCode: number;
  /** 0 to 255, chosen by the sender and repeated in the reply. */
  readonly id: number;
}

const MARINE_INDUSTRY_AND_RESERVED_BITS = 0x9800;
/** "G2": home-built devices share one manufacturer code, so that alone does not say whose message it is. */
const SIGNATURE = [0x47, 0x32];
const Kind = { command: 1, reply: 2 } as const;
const ID_OFFSET = 5;
const REPLY_HEAD_BYTES = ID_OFFSET + 4;
const TEXT_BYTES_PER_PART = MAX_FAST_PACKET_BYTES - REPLY_HEAD_BYTES;
const MAX_PARTS = 48;
const CUT_MARK = '\n(cut short)';

function prefix(manufacturerCode: number, kind: number): number[] {
  const word = MARINE_INDUSTRY_AND_RESERVED_BITS | manufacturerCode;
  return [word & 0xff, word >> 8, ...SIGNATURE, kind];
}

function startsWith(data: Uint8Array, start: readonly number[]): boolean {
  return start.every((byte, index) => data[index] === byte);
}

function bytesOf(text: string): number[] {
  return Array.from(text.replace(/[^\p{ASCII}]/gu, '?'), (character) => character.charCodeAt(0));
}

export function encodeCommandMessage({ manufacturerCode, id }: CommandEnvelope, text: string): Uint8Array {
  return Uint8Array.from([...prefix(manufacturerCode, Kind.command), id, ...bytesOf(text)]);
}

/** Null for any other use of the PGN. */
export function decodeCommandMessage(
  manufacturerCode: number,
  data: Uint8Array,
): { id: number; text: string } | null {
  const id = data[ID_OFFSET];
  if (id === undefined || !startsWith(data, prefix(manufacturerCode, Kind.command))) return null;
  return { id, text: String.fromCharCode(...data.subarray(ID_OFFSET + 1)) };
}

/** Each part is one fast packet, since many gateways do not pass ISO transport. */
export function encodeReplyParts(
  { manufacturerCode, id }: CommandEnvelope,
  { status, lines }: CommandResult,
): Uint8Array[] {
  const room = MAX_PARTS * TEXT_BYTES_PER_PART;
  const whole = lines.join('\n');
  const text = bytesOf(whole.length > room ? whole.slice(0, room - CUT_MARK.length) + CUT_MARK : whole);
  const length = Math.max(1, Math.ceil(text.length / TEXT_BYTES_PER_PART));
  const head = [...prefix(manufacturerCode, Kind.reply), id, COMMAND_STATUSES.indexOf(status)];
  return Array.from({ length }, (_, part) =>
    Uint8Array.from([
      ...head,
      part,
      length,
      ...text.slice(part * TEXT_BYTES_PER_PART, (part + 1) * TEXT_BYTES_PER_PART),
    ]),
  );
}

/** Joins the parts of the reply to one command. */
export class ReplyCollector {
  private readonly parts = new Map<number, string>();

  constructor(private readonly envelope: CommandEnvelope) {}

  /** Takes any 126720 payload from the bridge, and gives the result once it is whole. */
  add(data: Uint8Array): CommandResult | null {
    const { manufacturerCode, id } = this.envelope;
    if (data.length < REPLY_HEAD_BYTES || !startsWith(data, [...prefix(manufacturerCode, Kind.reply), id]))
      return null;
    const [code, part, length] = data.subarray(ID_OFFSET + 1);
    this.parts.set(part!, String.fromCharCode(...data.subarray(REPLY_HEAD_BYTES)));
    const parts = Array.from({ length: length! }, (_, index) => this.parts.get(index));
    if (parts.includes(undefined)) return null;
    const text = parts.join('');
    return { status: COMMAND_STATUSES[code!] ?? 'refused', lines: text === '' ? [] : text.split('\n') };
  }
}
