import type { PgnDefinition } from './definition.js';
import * as definitions from './definitions.js';

/** Every definition, by rising number. */
export const PGNS: readonly PgnDefinition[] = Object.values(definitions).sort((a, b) => a.pgn - b.pgn);

const BY_NUMBER = new Map(PGNS.map((definition) => [definition.pgn, definition]));

export function findPgn(pgn: number): PgnDefinition | undefined {
  return BY_NUMBER.get(pgn);
}
