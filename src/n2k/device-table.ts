import { addressClaimPgn, configurationInformationPgn, productInformationPgn } from '../../pgn/index.js';
import { HIGHEST_ADDRESS, type N2kMessage } from './frame.js';
import {
  compareNames,
  type ConfigurationInformation,
  decodeConfiguration,
  decodeName,
  decodeProduct,
  type NodeName,
  type ProductInformation,
} from './identity.js';

/** Three heartbeats. */
const FORGET_AFTER_MS = 180_000;
const MAX_PGNS_PER_DEVICE = 96;
const MAX_PGNS = 2048;
const RATE_WINDOW_MS = 2000;
const SWEEP_INTERVAL_MS = 10_000;

export interface DevicePgn {
  readonly pgn: number;
  readonly count: number;
  /** Null until two messages were seen; 0 once they have stopped. */
  readonly rateHz: number | null;
  readonly lastSeenMs: number;
  readonly data: Uint8Array;
}

export interface Device {
  readonly address: number;
  readonly name: NodeName | null;
  readonly product: ProductInformation | null;
  readonly configuration: ConfigurationInformation | null;
  readonly lastSeenMs: number;
  readonly pgns: readonly DevicePgn[];
}

class PgnRecord {
  private count = 1;
  private windowStartMs: number;
  private inWindow = 0;
  private rateHz: number | null = null;

  constructor(
    private data: Uint8Array,
    public lastSeenMs: number,
  ) {
    this.windowStartMs = lastSeenMs;
  }

  add(data: Uint8Array, nowMs: number): void {
    this.data = data;
    this.lastSeenMs = nowMs;
    this.count++;
    this.inWindow++;
    if (nowMs - this.windowStartMs < RATE_WINDOW_MS) return;
    this.rateHz = this.windowRateHz();
    this.windowStartMs = nowMs;
    this.inWindow = 0;
  }

  view(pgn: number, nowMs: number): DevicePgn {
    const { count, lastSeenMs, data } = this;
    const rateHz = this.rateHz ?? this.windowRateHz();
    const stopped = rateHz !== null && nowMs - lastSeenMs > Math.max(RATE_WINDOW_MS, 3000 / rateHz);
    return { pgn, count, rateHz: stopped ? 0 : rateHz, lastSeenMs, data };
  }

  private windowRateHz(): number | null {
    const spanMs = this.lastSeenMs - this.windowStartMs;
    return spanMs > 0 ? (this.inWindow * 1000) / spanMs : null;
  }
}

interface DeviceRecord {
  nameBytes: Uint8Array | null;
  product: Uint8Array | null;
  configuration: Uint8Array | null;
  lastSeenMs: number;
  readonly pgns: Map<number, PgnRecord>;
}

/** Who is on the bus and what each sends, from the whole messages that it is shown. */
export class DeviceTable {
  private readonly records = new Map<number, DeviceRecord>();
  private pgnCount = 0;
  private sweepDueMs = -Infinity;

  /** The number of PGNs held, over all devices. */
  get size(): number {
    return this.pgnCount;
  }

  observe({ pgn, src, data }: N2kMessage, nowMs: number): void {
    if (src > HIGHEST_ADDRESS) return;
    if (nowMs >= this.sweepDueMs) this.forgetSilent(nowMs);
    const isClaim = pgn === addressClaimPgn.pgn && data.length === 8;
    if (isClaim) this.forgetDisplaced(src, data);
    let record = this.records.get(src);
    if (record === undefined) {
      record = { nameBytes: null, product: null, configuration: null, lastSeenMs: nowMs, pgns: new Map() };
      this.records.set(src, record);
    }
    record.lastSeenMs = nowMs;
    if (isClaim) record.nameBytes = data;
    else if (pgn === productInformationPgn.pgn) record.product = data;
    else if (pgn === configurationInformationPgn.pgn) record.configuration = data;
    const known = record.pgns.get(pgn);
    if (known !== undefined) return known.add(data, nowMs);
    if (record.pgns.size >= MAX_PGNS_PER_DEVICE || this.pgnCount >= MAX_PGNS) return;
    record.pgns.set(pgn, new PgnRecord(data, nowMs));
    this.pgnCount++;
  }

  /** By address, each with its PGNs by number. */
  devices(nowMs: number): Device[] {
    this.forgetSilent(nowMs);
    return Array.from(this.records, ([address, { nameBytes, product, configuration, lastSeenMs, pgns }]) => ({
      address,
      name: nameBytes && decodeName(nameBytes),
      product: product && decodeProduct(product),
      configuration: configuration && decodeConfiguration(configuration),
      lastSeenMs,
      pgns: Array.from(pgns, ([pgn, record]) => record.view(pgn, nowMs)).sort(
        (one, other) => one.pgn - other.pgn,
      ),
    })).sort((one, other) => one.address - other.address);
  }

  /** For each address, the PGNs that would describe its device and were not seen yet. */
  gaps(): Map<number, number[]> {
    const gaps = new Map<number, number[]>();
    for (const [address, { nameBytes, product, configuration }] of this.records) {
      const missing = [
        ...(nameBytes ? [] : [addressClaimPgn.pgn]),
        ...(product ? [] : [productInformationPgn.pgn]),
        ...(configuration ? [] : [configurationInformationPgn.pgn]),
      ];
      if (missing.length > 0) gaps.set(address, missing);
    }
    return gaps;
  }

  /** A claim ends what we knew of another NAME at that address, and of that NAME at another address. */
  private forgetDisplaced(src: number, claimed: Uint8Array): void {
    for (const [address, { nameBytes }] of this.records) {
      if (nameBytes !== null && (compareNames(nameBytes, claimed) === 0) !== (address === src))
        this.forget(address);
    }
  }

  private forgetSilent(nowMs: number): void {
    this.sweepDueMs = nowMs + SWEEP_INTERVAL_MS;
    for (const [address, { lastSeenMs, pgns }] of this.records) {
      for (const [pgn, record] of pgns) {
        if (nowMs - record.lastSeenMs > FORGET_AFTER_MS && pgns.delete(pgn)) this.pgnCount--;
      }
      if (nowMs - lastSeenMs > FORGET_AFTER_MS) this.forget(address);
    }
  }

  private forget(address: number): void {
    this.pgnCount -= this.records.get(address)?.pgns.size ?? 0;
    this.records.delete(address);
  }
}
