import { canIdOf, isAddressable, type WantedPgns } from '../../n2k/frame.js';
import type { RawCanFilter } from '../native.js';

// From linux/can.h.
const EXTENDED = 0x80000000;
const REMOTE = 0x40000000;

const PGN_BITS = 0x3ffff00;
const PGN_BITS_WITHOUT_DESTINATION = 0x3ff0000;
const SOURCE_BITS = 0xff;

const dataFrames = (id: number, mask: number): RawCanFilter => ({
  id: EXTENDED + id,
  mask: EXTENDED + REMOTE + mask,
});

/** The kernel's filters for these PGNs, and for whoever else sends from our address. Error frames pass anyway. */
export function kernelFilters(wanted: WantedPgns, ownAddress: number | null): RawCanFilter[] {
  if (wanted === 'all') return [dataFrames(0, 0)];
  const filters = wanted.map((pgn) =>
    dataFrames(
      canIdOf({ pgn, priority: 0, src: 0, dst: 0 }),
      isAddressable(pgn) ? PGN_BITS_WITHOUT_DESTINATION : PGN_BITS,
    ),
  );
  return ownAddress === null ? filters : [...filters, dataFrames(ownAddress, SOURCE_BITS)];
}
