import type { OtherSource } from '../health/facts.js';
import {
  type ComparedPair,
  type ComparisonSettings,
  SourceComparison,
} from '../health/sources/comparison.js';
import type { DeviceTable } from '../n2k/device-table.js';
import { BROADCAST_ADDRESS, type N2kMessage } from '../n2k/frame.js';
import type { N2kNode } from '../n2k/node.js';

/** Compares what the bridge sends with what other devices do. It only reads. */
export class SourceWatch {
  private readonly comparison: SourceComparison;
  /** Our latest payloads by PGN. They wait here, so that no comparison runs between two measurements. */
  private readonly sent = new Map<number, Uint8Array>();

  constructor(
    private readonly bridge: { readonly node: N2kNode; readonly devices: DeviceTable },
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
    const src = this.bridge.node.address;
    if (src !== null) {
      for (const [pgn, data] of this.sent)
        this.comparison.observe({ pgn, priority: 0, src, dst: BROADCAST_ADDRESS, data }, nowMs);
    }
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
    const own = this.bridge.node.address;
    const ours = pairs.filter(({ addresses }) => addresses.some((address) => address === own));
    const devices = ours.length === 0 ? [] : this.bridge.devices.devices(nowMs);
    return ours.map(({ addresses: [low, high], ...difference }) => {
      const address = low === own ? high : low;
      const { name = null, product = null } = devices.find((device) => device.address === address) ?? {};
      const maker = name && (this.makerNames[name.manufacturerCode] ?? `maker ${name.manufacturerCode}`);
      return { device: { address, maker, model: product?.modelId || null }, difference };
    });
  }
}
