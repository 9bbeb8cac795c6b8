import { describesStation, epochMs, stationNumber } from '../../receiver/corrections/rtcm3.js';
import { isRtcm2Byte, Rtcm3Splitter } from '../../receiver/corrections/splitter.js';
import { type Configuration, THIS_PORT } from './configuration.js';
import type { SimulationOptions } from './options.js';

/** Corrections from the port that are in use. */
export interface Aid {
  readonly kind: 'RTCM2' | 'RTCM3';
  readonly rtk: 'float' | 'fixed' | null;
  readonly ageS: number;
  readonly station: string;
}

const OLDEST_MS = 10_000;
const CONVERGENCE_MS = 10_000;
/** Longer than any run of such bytes in a command: three words of RTCM 2 and more. */
const RTCM2_RUN_BYTES = 20;

export const takesCorrectionsHere = (config: Configuration): boolean =>
  ['THIS', THIS_PORT].includes(config.text('JDIFF'));

/** Finds corrections among the bytes that enter the port. It reads their kind, and nothing of their content. */
export class CorrectionInput {
  private frames = new Rtcm3Splitter();
  private rtcm2Run = 0;
  private knownStation: number | null = null;
  private latest: { kind: Aid['kind']; station: number; sinceMs: number; atMs: number } | null = null;

  constructor(private readonly options: Pick<SimulationOptions, 'hasRtk' | 'rtkBesideAtlas'>) {}

  push(bytes: Uint8Array, config: Configuration, nowMs: number): void {
    const isChosen = takesCorrectionsHere(config);
    const mayUse = (kind: Aid['kind']): boolean => config.settings.get('JDIFFX')?.includes(kind) ?? false;
    // The manual allows RTK with the source NONE, and promises it with no other.
    const source = config.text('JDIFF');
    const allowsRtk = isChosen || source === 'NONE' || (source === 'LBAND' && this.options.rtkBesideAtlas);
    if (allowsRtk && this.options.hasRtk && mayUse('RTCM3'))
      for (const frame of this.frames.push(bytes)) this.takeFrame(frame, nowMs);
    if (!isChosen || !mayUse('RTCM2')) return;
    for (const byte of bytes) {
      this.rtcm2Run = isRtcm2Byte(byte) ? this.rtcm2Run + 1 : 0;
      if (this.rtcm2Run >= RTCM2_RUN_BYTES) this.note('RTCM2', 0, nowMs);
    }
  }

  aid(nowMs: number): Aid | null {
    if (this.latest === null || nowMs - this.latest.atMs > OLDEST_MS) return null;
    const { kind, station, sinceMs, atMs } = this.latest;
    const rtk = atMs - sinceMs < CONVERGENCE_MS ? 'float' : 'fixed';
    const ageS = Math.max(1, Math.ceil((nowMs - atMs) / 1000));
    return { kind, rtk: kind === 'RTCM3' ? rtk : null, ageS, station: String(station).padStart(4, '0') };
  }

  clear(): void {
    this.frames = new Rtcm3Splitter();
    this.knownStation = this.latest = null;
  }

  private takeFrame(frame: Uint8Array, nowMs: number): void {
    const station = stationNumber(frame);
    if (describesStation(frame)) this.knownStation = station;
    else if (epochMs(frame) !== null && station === this.knownStation) this.note('RTCM3', station, nowMs);
  }

  private note(kind: Aid['kind'], station: number, atMs: number): void {
    const sinceMs = this.latest !== null && this.aid(atMs)?.kind === kind ? this.latest.sinceMs : atMs;
    this.latest = { kind, station, sinceMs, atMs };
  }
}
