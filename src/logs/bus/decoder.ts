import type { ByteMap } from '@canboat/canboatjs';
import { isProprietary, type N2kMessage } from '../../n2k/frame.js';
import { completeFields, correctFields, type Fields, type Layout } from './field-corrections.js';
import { fixedLayoutReader, type LayoutReader } from './fixed-layout.js';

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

/** Loads canboatjs, which takes a third of a second. Without `fastPath`, it reads every message. */
export async function loadBusDecoder({ fastPath = true }: { fastPath?: boolean } = {}): Promise<BusDecoder> {
  const { FromPgn, lookupEnumerationName } = await import('@canboat/canboatjs');
  const { getPgn } = await import('@canboat/canboatjs/dist/pgns.js');
  const parser = new FromPgn({ returnNulls: true, includeByteMapping: true });
  // A payload that it cannot read gives no result, and comes out undecoded.
  parser.on('error', () => {});

  const fixedReaders = new Map<number, { layout: Layout; read: LayoutReader } | null>();

  function fixedReaderOf(pgn: number): { layout: Layout; read: LayoutReader } | null {
    const known = fixedReaders.get(pgn);
    if (known !== undefined) return known;
    const [layout, ...others] = getPgn(pgn) ?? [];
    if (layout === undefined) return null;
    const isOnlyLayout = others.length === 0 && layout.Fallback !== true;
    const read = fastPath && isOnlyLayout ? fixedLayoutReader(layout, lookupEnumerationName) : null;
    fixedReaders.set(pgn, read && { layout, read });
    return fixedReaderOf(pgn);
  }

  function decoded(layout: Layout, fields: Fields, data: Uint8Array): DecodedMessage {
    return { description: layout.Description, fields: completeFields(layout, fields, data) };
  }

  function layoutsOf(pgn: number): Layout[] {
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
      const fixed = fixedReaderOf(pgn);
      const fields = fixed?.read(data);
      if (fixed && fields) return decoded(fixed.layout, fields, data);
      const layouts = layoutsOf(pgn);
      if (layouts.length === 0) return undecoded(pgn, data);
      const whole = { pgn: { pgn, src: 0 }, length: data.length, data: Buffer.from(data), coalesced: true };
      const result = parser.parse(whole) as unknown as CanboatResult | undefined;
      const layout = layouts.find(({ Id }) => Id === result?.id);
      if (result === undefined || layout === undefined) return undecoded(pgn, data);
      return decoded(layout, correctFields(layout, result.fields, result.byteMapping), data);
    },
  };
}
