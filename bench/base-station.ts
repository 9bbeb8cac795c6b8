import type { Timed } from '../src/support/timed.js';

export const USUAL_BYTES_PER_SECOND = 600;
const STATION = 291;
/** GPS, GLONASS, Galileo and BeiDou, as MSM4. */
const OBSERVATIONS = [1074, 1084, 1094, 1124];
const STATION_PERIOD_S = 5;

/** An RTCM 3 frame. Its checksum is worked out bit by bit, apart from the bridge's table. */
export function rtcm3Frame(number: number, epochMs: number, rest: Uint8Array): Buffer {
  const frame = Buffer.concat([Buffer.alloc(10), rest, Buffer.alloc(3)]);
  frame.writeUIntBE(0xd30000 + frame.length - 6, 0, 3);
  frame.writeUIntBE(number * 4096 + STATION, 3, 3);
  frame.writeUInt32BE(epochMs * 4, 6);
  let crc = 0;
  for (const byte of frame.subarray(0, -3)) {
    crc ^= byte << 16;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x800000 ? (crc << 1) ^ 0x1864cfb : crc << 1;
  }
  frame.writeUIntBE(crc, frame.length - 3, 3);
  return frame;
}

/** Sends RTCM 3 each second, with real message numbers and times, and seeded noise for observations. */
export class BaseStation implements Timed {
  isOn = true;
  /** Goes out once, inside a sound frame. */
  smuggled: string | null = null;
  private state = 1;
  private second = 0;

  constructor(
    private readonly onFrames: (frames: Buffer[]) => void,
    public bytesPerSecond = USUAL_BYTES_PER_SECOND,
    private readonly startMs = 0,
  ) {}

  nextDueMs(): number {
    return this.startMs + this.second * 1000;
  }

  advance(nowMs: number): void {
    for (; nowMs >= this.nextDueMs(); this.second++) if (this.isOn) this.onFrames(this.epoch());
  }

  private epoch(): Buffer[] {
    const epochMs = (this.second % 86_400) * 1000;
    const noiseBytes = this.bytesPerSecond / OBSERVATIONS.length - 13;
    const frames = OBSERVATIONS.map((number) => rtcm3Frame(number, epochMs, this.noise(noiseBytes)));
    if (this.second % STATION_PERIOD_S === 0) frames.push(rtcm3Frame(1005, 0, new Uint8Array(12)));
    if (this.smuggled !== null) frames.push(rtcm3Frame(1029, 0, Buffer.from(this.smuggled)));
    this.smuggled = null;
    return frames;
  }

  private noise(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++)
      bytes[at] = (this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0) >>> 24;
    return bytes;
  }
}
