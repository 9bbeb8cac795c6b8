/** How a PGN travels. Its type decides, never the length of one message. */
export type Framing = 'single' | 'fast';

/** In the first byte of a fast packet's frame. */
export const FRAME_NUMBER_MASK = 0x1f;

const FIRST_FAST_PGN = 126208;
const FIRST_MIXED_PGN = 126976;
const FIRST_PROPRIETARY_FAST_PGN = 130816;
const LAST_PGN = 131071;

/** The fast-packet PGNs of the range that holds both kinds, alone or as first and last of a run. */
// prettier-ignore
const FAST_IN_MIXED_RANGE: readonly (number | readonly [number, number])[] = [
  [126983, 126988], 126996, 126998, 127233, 127237, [127489, 127491], [127494, 127498], 127503, 127504,
  127506, 127507, [127509, 127514], 128275, 128520, 128538, 129029, [129038, 129041], 129044, 129045,
  129284, 129285, 129301, 129302, 129538, [129540, 129542], 129545, 129547, 129549, 129551, 129556,
  [129792, 129810], [130052, 130054], 130060, 130061, [130064, 130074], [130320, 130324], 130329, 130330,
  [130561, 130567], [130569, 130574], 130577, 130578, 130580, 130581, 130583, 130584, 130586,
];

const isFast = new Uint8Array(LAST_PGN + 1 - FIRST_FAST_PGN)
  .fill(1, 0, FIRST_MIXED_PGN - FIRST_FAST_PGN)
  .fill(1, FIRST_PROPRIETARY_FAST_PGN - FIRST_FAST_PGN);
for (const entry of FAST_IN_MIXED_RANGE) {
  const [first, last] = typeof entry === 'number' ? [entry, entry] : entry;
  isFast.fill(1, first - FIRST_FAST_PGN, last + 1 - FIRST_FAST_PGN);
}

/** A PGN of unknown type counts as a single frame, so that none of its frames is lost. */
export function framingOf(pgn: number): Framing {
  return pgn >= FIRST_FAST_PGN && isFast[pgn - FIRST_FAST_PGN] === 1 ? 'fast' : 'single';
}
