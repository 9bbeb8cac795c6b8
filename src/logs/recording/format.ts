import type { BridgeInput, BridgeSetup } from '../../bridge/bridge.js';
import { parseJson } from '../../support/json.js';
import type { CanFrame } from '../../n2k/frame.js';

export const RECORDING_MARK = 'gnss2n2k-recording ';
export const RECORDING_VERSION = 1;

/** The first line of every file. */
export interface Header {
  readonly version: number;
  readonly setup: BridgeSetup;
  readonly startMs: number;
  /** The host's clock less the monotonic one. */
  readonly unixOffsetMs: number;
  /** In a file that continues a run, the state of the links where it begins; null in a run's first. */
  readonly links: readonly BridgeInput[] | null;
}

export type Happening =
  | BridgeInput
  | { readonly kind: 'timer' }
  | { readonly kind: 'sent' | 'refused'; readonly frame: CanFrame }
  | { readonly kind: 'sentence'; readonly destination: number; readonly line: string }
  | { readonly kind: 'command'; readonly bytes: Uint8Array };

export interface Entry {
  readonly atMs: number;
  readonly happening: Happening;
}

const LINE = /^(\d+(?:\.\d+)?) ([a-z-]+) (.*)$/s;
const FRAME = /^([\dA-F]{8})#((?:[\dA-F]{2}){0,8})$/;

/** Whether a log begins as a recording does. */
export function isRecording(head: Uint8Array): boolean {
  return Buffer.from(head.subarray(0, RECORDING_MARK.length)).toString() === RECORDING_MARK;
}

export function formatHeader(header: Header): string {
  return `${RECORDING_MARK}${JSON.stringify(header)}\n`;
}

function detailOf(happening: Happening): string {
  if ('bytes' in happening) return JSON.stringify(Buffer.from(happening.bytes).toString('latin1'));
  if (!('frame' in happening)) return JSON.stringify({ ...happening, kind: undefined });
  const { id, data } = happening.frame;
  return `${id.toString(16).padStart(8, '0')}#${Buffer.from(data).toString('hex')}`.toUpperCase();
}

export function describeHappening(happening: Happening): string {
  return `${happening.kind} ${detailOf(happening)}`;
}

export function formatEntry({ atMs, happening }: Entry): string {
  return `${atMs} ${describeHappening(happening)}\n`;
}

function parseHappening(kind: string, detail: string): Happening | null {
  if (kind === 'bus-frame' || kind === 'sent' || kind === 'refused') {
    const [, id, hex = ''] = FRAME.exec(detail) ?? [];
    return id === undefined ? null : { kind, frame: { id: parseInt(id, 16), data: Buffer.from(hex, 'hex') } };
  }
  const value = parseJson(detail);
  if (kind === 'receiver-data' || kind === 'corrections-data' || kind === 'command') {
    return typeof value === 'string' ? { kind, bytes: Buffer.from(value, 'latin1') } : null;
  }
  const needed = NEEDED_FIELDS.get(kind);
  const isWhole =
    typeof value === 'object' && value !== null && needed?.every((field) => field in value) === true;
  return isWhole ? ({ ...value, kind } as Happening) : null;
}

const NEEDED_FIELDS = new Map<string, readonly string[]>([
  ['timer', []],
  ['sentence', ['destination', 'line']],
  ['bus-up', []],
  ['bus-down', []],
  ['receiver-down', []],
  ['receiver-up', ['port']],
  ['corrections-link', ['link']],
  ['bus-sending', ['sending']],
  ['controller-state', ['state']],
  ['conditions', ['source', 'conditions']],
  ['local-command', ['text', 'sender']],
  ['local-setting', ['setting', 'sender']],
  ['local-remembered', ['change', 'sender']],
  ['local-interval', ['pgn', 'intervalMs', 'sender']],
]);

/** Null for a line that is cut or damaged. */
export function parseLine(line: string): Header | Entry | null {
  if (line.startsWith(RECORDING_MARK)) {
    const header = parseJson(line.slice(RECORDING_MARK.length)) as Partial<Header> | null | undefined;
    return typeof header?.version === 'number' ? (header as Header) : null;
  }
  const [, time, kind = '', detail = ''] = LINE.exec(line) ?? [];
  const happening = time === undefined ? null : parseHappening(kind, detail);
  return happening === null ? null : { atMs: Number(time), happening };
}
