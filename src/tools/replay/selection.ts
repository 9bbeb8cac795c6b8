import { type CanFrame, canIdOf, FRAME_BYTES, headerOf, type N2kHeader } from '../../n2k/frame.js';
import { FRAME_NUMBER_MASK, framingOf } from '../../n2k/framing.js';
import { carriedPgn, TRANSPORT_CONTROL_PGN, TRANSPORT_DATA_PGN } from '../../n2k/transport.js';

/** Which frames of a log are replayed, and from which addresses. What is absent does not restrict. */
export interface Selection {
  /** Since the start of the log; `toMs` itself is outside. */
  readonly fromMs?: number | undefined;
  readonly toMs?: number | undefined;
  readonly pgns?: readonly number[] | undefined;
  readonly excludedPgns?: readonly number[] | undefined;
  /** Addresses as they are in the log. */
  readonly sources?: readonly number[] | undefined;
  readonly addressMap?: ReadonlyMap<number, number> | undefined;
}

const MOST_OPEN_MESSAGES = 4096;

/** Judges a message of several frames by its first, so that neither a filter nor the window cuts one apart. */
export class FrameSelector {
  private readonly verdicts = new Map<number, boolean>();

  constructor(private readonly selection: Selection) {}

  select(frame: CanFrame, elapsedMs: number): CanFrame | null {
    const header = headerOf(frame.id);
    if (!this.isSelected(header, frame.data, elapsedMs)) return null;
    const { addressMap } = this.selection;
    if (addressMap === undefined) return frame;
    const src = addressMap.get(header.src) ?? header.src;
    const dst = addressMap.get(header.dst) ?? header.dst;
    return { id: canIdOf({ ...header, src, dst }), data: frame.data };
  }

  private isSelected(header: N2kHeader, data: Uint8Array, elapsedMs: number): boolean {
    const { pgn, src } = header;
    if (pgn === TRANSPORT_CONTROL_PGN && data.length === FRAME_BYTES) {
      const key = canIdOf({ ...header, priority: 0, pgn: TRANSPORT_DATA_PGN });
      return this.remember(key, this.passes(carriedPgn(data), src, elapsedMs));
    }
    const verdict = this.passes(pgn, src, elapsedMs);
    if (pgn === TRANSPORT_DATA_PGN) return this.verdicts.get(canIdOf({ ...header, priority: 0 })) ?? verdict;
    if (framingOf(pgn) === 'single') return verdict;
    const counters = data[0] ?? 0;
    // The sequence counter takes the priority's place in the key.
    const key = canIdOf({ ...header, priority: counters >> 5 });
    const isFirstFrame = (counters & FRAME_NUMBER_MASK) === 0;
    return isFirstFrame ? this.remember(key, verdict) : (this.verdicts.get(key) ?? verdict);
  }

  private passes(pgn: number, src: number, elapsedMs: number): boolean {
    const { fromMs = 0, toMs = Infinity, pgns, excludedPgns, sources } = this.selection;
    if (elapsedMs < fromMs || elapsedMs >= toMs || excludedPgns?.includes(pgn)) return false;
    return (pgns?.includes(pgn) ?? true) && (sources?.includes(src) ?? true);
  }

  private remember(key: number, verdict: boolean): boolean {
    if (this.verdicts.size >= MOST_OPEN_MESSAGES) this.verdicts.clear();
    this.verdicts.set(key, verdict);
    return verdict;
  }
}
