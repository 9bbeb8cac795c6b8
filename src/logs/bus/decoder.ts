import type { ByteMap } from '@canboat/canboatjs';
import { isProprietary, type N2kMessage } from '../../n2k/frame.js';
import { correctFields, type Fields } from './field-corrections.js';

export interface DecodedMessage {
  /** Null when canboat has no layout for the message. */
  readonly description: string | null;
  /** Under canboat's names, in SI units. Null is "not available" or "out of range". */
  readonly fields: Fields;
}

export interface BusDecoder {
  /** Never throws. */
  decode(message: Pick<N2kMessage, 'pgn' | 'data'>): DecodedMessage;
  pgnName(pgn: number): string | null;
  makerName(code: number): string | null;
}

interface CanboatResult {
  readonly id: string;
  readonly fields: Fields;
  readonly byteMapping: ByteMap;
}

/** Loads canboatjs, which takes a third of a second. */
export async function loadBusDecoder(): Promise<BusDecoder> {
  const { FromPgn, lookupEnumerationName } = await import('@canboat/canboatjs');
  const { getPgn } = await import('@canboat/canboatjs/dist/pgns.js');
  const parser = new FromPgn({ returnNulls: true, includeByteMapping: true });
  // A payload that it cannot read gives no result, and comes out undecoded.
  parser.on('error', () => {});

  function layoutsOf(pgn: number): NonNullable<ReturnType<typeof getPgn>> {
    return getPgn(pgn)?.filter((layout) => layout.Fallback !== true) ?? [];
  }

  function makerName(code: number): string | null {
    return lookupEnumerationName('MANUFACTURER_CODE', code) ?? null;
  }

  function undecoded(pgn: number, data: Uint8Array): DecodedMessage {
    if (!isProprietary(pgn) || data.length < 2) return { description: null, fields: {} };
    const code = (data[0]! | (data[1]! << 8)) & 0x7ff;
    return { description: null, fields: { manufacturerCode: makerName(code) ?? code } };
  }

  return {
    makerName,
    pgnName(pgn): string | null {
      if (isProprietary(pgn)) return 'Proprietary';
      // The first layout of 126208 is only its request.
      return pgn === 126208 ? 'Group Function' : (layoutsOf(pgn)[0]?.Description ?? null);
    },
    decode({ pgn, data }): DecodedMessage {
      const layouts = layoutsOf(pgn);
      if (layouts.length === 0) return undecoded(pgn, data);
      const whole = { pgn: { pgn, src: 0 }, length: data.length, data: Buffer.from(data), coalesced: true };
      const result = parser.parse(whole) as unknown as CanboatResult | undefined;
      const layout = layouts.find(({ Id }) => Id === result?.id);
      if (result === undefined || layout === undefined) return undecoded(pgn, data);
      return {
        description: layout.Description,
        fields: correctFields(layout, result.fields, result.byteMapping, data),
      };
    },
  };
}
