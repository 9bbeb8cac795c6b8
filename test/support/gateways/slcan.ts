import { fromHex, toHex } from '../bytes.js';
import { attachController, type FarEnd, hexId, splitLines } from './far-end.js';

export interface SlcanHabits {
  buffers: number;
  /** What it says for a frame taken; null for an adapter that answers nothing, and drops in silence. */
  taken: 'z\r' | 'Z\r' | '\r' | null;
  /** It is full for one frame in so many, and has room again for the next. */
  fullEvery?: number;
}

export const USBTIN: SlcanHabits = { buffers: 3, taken: 'Z\r' };
export const CANABLE: SlcanHabits = { buffers: 30, taken: null };

const BELL = '\x07';

export function slcanAdapter({ buffers, taken, fullEvery = Infinity }: SlcanHabits): FarEnd {
  return (bus, toHost) => {
    let isOpen = false;
    let isAt250 = false;
    let frames = 0;
    const transmit = attachController(bus, buffers, ({ id, data }) => {
      if (isOpen) toHost(`T${hexId(id)}${data.length}${toHex(data)}\r`);
    });
    const obey = (line: string): string | false => {
      if (line === 'C') return isOpen && ((isOpen = false), '\r');
      if (line === 'S5') return !isOpen && ((isAt250 = true), '\r');
      if (line === 'O') return !isOpen && isAt250 && ((isOpen = true), '\r');
      const [, id, length, hex = ''] = /^T([\dA-F]{8})([0-8])([\dA-F]*)$/.exec(line) ?? [];
      const isFrame = id !== undefined && hex.length === 2 * Number(length);
      if (isFrame && ++frames % fullEvery === 0) return false;
      return isOpen && isFrame && transmit({ id: parseInt(id, 16), data: fromHex(hex) }) && (taken ?? '');
    };
    return splitLines('\r', (line) => {
      const answer = obey(line);
      if (taken !== null) toHost(answer || BELL);
    });
  };
}
