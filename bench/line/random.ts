/** Gives a whole number below the limit. */
export type Random = (limit: number) => number;

/** A linear congruential generator: the same seed gives the same faults. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (limit) => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) % limit;
}

export const pick = <Item>(items: readonly Item[], random: Random): Item =>
  items[random(items.length)] as Item;
