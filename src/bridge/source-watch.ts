import type { OtherSource } from '../health/facts.js';
import {
  type ComparedPair,
  type ComparisonSettings,
  SourceComparison,
} from '../health/sources/comparison.js';
import type { DeviceTable } from '../n2k/device-table.js';
import { BROADCAST_ADDRESS, type N2kMessage } from '../n2k/frame.js';

/** Stands for the bridge in the comparison, since its address can change in the middle of a disagreement. */
const OWN = -1;

/** Compares what the bridge sends with what other devices do. It only reads. */
export class SourceWatch {
  private readonly comparison: SourceComparison;
  /** Our latest payloads by PGN. They wait here, so that no comparison runs between two measurements. */
  private readonly sent = new Map<number, Uint8Array>();

  constructor(
    private readonly bridge: { readonly devices: DeviceTable },
    settings: ComparisonSettings,
    private readonly makerNames: Readonly<Partial<Record<number, string>>>,
  ) {
    this.comparison = new SourceComparison(settings);
  }

  noteSent(pgn: number, data: Uint8Array): void {
    this.sent.set(pgn, data);
  }

  /** Takes each message of another device. */
  observe(message: N2kMessage, nowMs: number): void {
    this.comparison.observe(message, nowMs);
  }

  /** Call about twice a second. */
  advance(nowMs: number): void {
    for (const [pgn, data] of this.sent)
      this.comparison.observe({ pgn, priority: 0, src: OWN, dst: BROADCAST_ADDRESS, data }, nowMs);
    this.sent.clear();
  }

  /** Every source that ours is being compared with. */
  compared(nowMs: number): OtherSource[] {
    return this.othersIn(this.comparison.comparedPairs(nowMs), nowMs);
  }

  disagreeing(nowMs: number): OtherSource[] {
    return this.othersIn(this.comparison.disagreements(nowMs), nowMs);
  }

  private othersIn(pairs: readonly ComparedPair[], nowMs: number): OtherSource[] {
    const ours = pairs.filter(({ addresses }) => addresses[0] === OWN);
    const devices = ours.length === 0 ? [] : this.bridge.devices.devices(nowMs);
    return ours.map(({ addresses: [, address], ...difference }) => {
      const { name = null, product = null } = devices.find((device) => device.address === address) ?? {};
      const maker = name && (this.makerNames[name.manufacturerCode] ?? `maker ${name.manufacturerCode}`);
      return { device: { address, maker, model: product?.modelId || null }, difference };
    });
  }
}
