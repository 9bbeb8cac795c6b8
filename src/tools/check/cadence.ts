import { addressClaimPgn, findPgn } from '../../../pgn/index.js';
import { BROADCAST_ADDRESS } from '../../n2k/frame.js';
import { GROUP_FUNCTION_PGN, parseGroupFunction } from '../../n2k/group-function.js';
import { DEFAULT_INTERVALS_MS } from './navigation-pgns.js';
import { isTimed, Rule, type Sighting, streamKey } from './rule.js';
import { valuesOf } from './values-of.js';

/** A source may go on at its old rate for this long after it was asked for another. */
const SETTLING_MS = 2000;

/** How many of its measurements a message has. A source that loses one may change its pace. */
export function valueCount({ pgn, data }: Sighting): number {
  const definition = findPgn(pgn)!;
  const values = valuesOf(definition, data);
  const measured = definition.fields.filter(
    ({ kind, name }) => kind === 'number' && name !== 'sid' && values[name] !== null,
  );
  const hasEntries = Object.values(values).some((value) => Array.isArray(value) && value.length > 0);
  return measured.length + Number(hasEntries);
}

/** The base of rules on timing. It forgets a stream whose rate was changed or whose source has moved. */
export abstract class CadenceRule<State> extends Rule {
  protected readonly streams = new Map<number, State>();
  private readonly settledMs = new Map<number, number>();
  private readonly names = new Map<number, string>();

  /** Takes each periodic navigation message, and gives the state to keep for its stream. */
  protected abstract advance(state: State | undefined, seen: Sighting): State;

  observe(seen: Sighting): void {
    if (!isTimed(seen)) return;
    if (seen.pgn === GROUP_FUNCTION_PGN) this.observeGroupFunction(seen);
    if (seen.pgn === addressClaimPgn.pgn) this.observeClaim(seen);
    if (!DEFAULT_INTERVALS_MS.has(seen.pgn)) return;
    const key = streamKey(seen);
    const settledMs =
      this.settledMs.get(key) ?? this.settledMs.get(streamKey({ ...seen, src: BROADCAST_ADDRESS }));
    if (seen.nowMs < (settledMs ?? -Infinity)) this.streams.delete(key);
    else this.streams.set(key, this.advance(this.streams.get(key), seen));
  }

  private observeGroupFunction({ data, dst, nowMs }: Sighting): void {
    const call = parseGroupFunction(data);
    if (call?.kind !== 'request' || call.intervalMs === 'keep' || !DEFAULT_INTERVALS_MS.has(call.pgn)) return;
    const { pgn } = call;
    this.settledMs.set(streamKey({ src: dst, pgn }), nowMs + SETTLING_MS);
    for (let src = 0; src < BROADCAST_ADDRESS; src++) {
      if (dst === src || dst === BROADCAST_ADDRESS) this.streams.delete(streamKey({ src, pgn }));
    }
  }

  private observeClaim({ data, src }: Sighting): void {
    const name = data.join();
    for (const [address, known] of this.names) {
      if (address === src ? known === name : known !== name) continue;
      this.names.delete(address);
      for (const pgn of DEFAULT_INTERVALS_MS.keys()) this.streams.delete(streamKey({ src: address, pgn }));
    }
    this.names.set(src, name);
  }
}
