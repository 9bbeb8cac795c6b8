import type { N2kMessage } from '../../n2k/frame.js';
import type { Place, ReportFault } from './finding.js';

/** A place in a log, on a clock that never runs backwards. */
export interface Moment extends Place {
  /** In a log without times, the least time that a bus needs to carry what came before. */
  readonly nowMs: number;
}

/** A message and where it stands in the log. */
export type Sighting = N2kMessage & Moment;

/** Watches one unbroken stretch of a log, in bounded memory. */
export abstract class Rule {
  constructor(protected readonly report: ReportFault) {}

  abstract observe(seen: Sighting): void;

  /** The stretch has ended. */
  end?(last: Moment): void;
}

export function isTimed(place: Place): boolean {
  return place.atSeconds !== null;
}

/** One number for a PGN from one source. */
export function streamKey({ src, pgn }: { readonly src: number; readonly pgn: number }): number {
  return (pgn << 8) | src;
}

export function secondsText(ms: number): string {
  return `${Number((ms / 1000).toFixed(2))} s`;
}
