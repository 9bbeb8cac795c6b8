import type { CanFrame } from '../../../src/n2k/frame.js';
import { fromHex, toHex } from '../bytes.js';
import { attachController, type FarEnd, hexId, splitLines } from './far-end.js';

export const GATEWAY_ADDRESS = 68;

type Treatment = 'keep' | 'rewrite' | 'drop';

/** What a gateway does with the source of a full line of either direction, and of a short line. */
export interface RawHabits {
  R: Treatment;
  T: Treatment;
  short: Treatment;
  echoes: boolean;
}

/** Its maker's and its users' reports leave open what it does with a line marked T. */
export const YACHT_DEVICES: RawHabits = { R: 'keep', T: 'drop', short: 'rewrite', echoes: true };
export const ALWAYS_REWRITES: RawHabits = { R: 'rewrite', T: 'rewrite', short: 'rewrite', echoes: true };
export const ONLY_TALKS: RawHabits = { R: 'drop', T: 'drop', short: 'drop', echoes: true };

export const rawLine = (direction: 'R' | 'T', { id, data }: CanFrame) =>
  `10:00:00.000 ${direction} ${hexId(id)}${toHex(data).replace(/../g, ' $&')}\r\n`;

/** The frame that a line from the host puts on the bus, if any. */
export function frameOfRawLine(line: string, habits: RawHabits = YACHT_DEVICES): CanFrame | null {
  const match = /^(?:\d\d:\d\d:\d\d\.\d{3} ([RT]) )?([\dA-F]{8})((?: [\dA-F]{2}){0,8})$/.exec(line.trim());
  if (match === null) return null;
  const treatment = habits[(match[1] as 'R' | 'T' | undefined) ?? 'short'];
  const id = parseInt(match[2]!, 16);
  if (treatment === 'drop') return null;
  return { id: treatment === 'keep' ? id : (id & ~0xff) | GATEWAY_ADDRESS, data: fromHex(match[3]!) };
}

/** The habits may be changed while it runs. One on USB speaks RAW only once it has been told to. */
export function rawGateway(habits: RawHabits, { isUsb = false } = {}): FarEnd {
  return (bus, toHost) => {
    let isRaw = !isUsb;
    const transmit = attachController(
      bus,
      64,
      (frame) => toHost(isRaw ? rawLine('R', frame) : '$YDHDT,,T*3B\r\n'),
      (frame) => habits.echoes && toHost(rawLine('T', frame)),
    );
    return splitLines('\n', (line) => {
      isRaw ||= line === '0';
      const frame = isRaw ? frameOfRawLine(line, habits) : null;
      if (frame !== null) transmit(frame);
    });
  };
}
