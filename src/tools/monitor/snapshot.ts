import type { BusDecoder } from '../../logs/bus/decoder.js';
import type { Device } from '../../n2k/device-table.js';

export interface PgnSnapshot {
  readonly pgn: number;
  readonly description: string | null;
  readonly count: number;
  /** Null until two messages were seen; 0 once they have stopped. */
  readonly rateHz: number | null;
  readonly ageSeconds: number;
  /** Of the last message: in hex, and as `decode` names its fields. */
  readonly data: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** What is known of a device. Null is what it has not told. */
export interface DeviceSnapshot {
  readonly address: number;
  readonly maker: string | null;
  readonly model: string | null;
  readonly softwareVersion: string | null;
  readonly serialCode: string | null;
  readonly instance: number | null;
  readonly pgns: readonly PgnSnapshot[];
}

export interface SnapshotFilter {
  readonly sources?: readonly number[];
  readonly pgns?: readonly number[];
}

export function snapshotOf(
  devices: readonly Device[],
  decoder: BusDecoder,
  nowMs: number,
  filter: SnapshotFilter = {},
): DeviceSnapshot[] {
  return devices
    .filter(({ address }) => filter.sources?.includes(address) ?? true)
    .map(({ address, name, product, pgns }) => ({
      address,
      maker: name && (decoder.makerName(name.manufacturerCode) ?? `maker ${name.manufacturerCode}`),
      model: product?.modelId || null,
      softwareVersion: product?.softwareVersion || null,
      serialCode: product?.serialCode || null,
      instance: name?.deviceInstance ?? null,
      pgns: pgns
        .filter(({ pgn }) => filter.pgns?.includes(pgn) ?? true)
        .map(({ pgn, count, rateHz, lastSeenMs, data }) => {
          const { description, fields } = decoder.decode({ pgn, data });
          return {
            pgn,
            description: description ?? decoder.pgnName(pgn),
            count,
            rateHz: rateHz && Number(rateHz.toPrecision(3)),
            ageSeconds: Math.round(nowMs - lastSeenMs) / 1000,
            data: Buffer.from(data).toString('hex'),
            fields,
          };
        }),
    }))
    .filter(({ pgns }) => pgns.length > 0);
}
