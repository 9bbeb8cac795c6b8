export interface Point {
  x: number;
  y: number;
}

const ROUNDS = 200;
const GOLDEN_ANGLE_RAD = 2.4;

/** Moves markers as little as will keep their centres `apart`, and within `radius` of the middle. */
export function spreadApart(places: readonly Point[], apart: number, radius: number): Point[] {
  const points = places.map(({ x, y }) => ({ x, y }));
  for (let round = 0, isCrowded = true; round < ROUNDS && isCrowded; round++) {
    isCrowded = false;
    points.forEach((one, index) => {
      for (const other of points.slice(index + 1)) {
        const distance = Math.hypot(other.x - one.x, other.y - one.y);
        if (distance >= apart) continue;
        isCrowded = true;
        const angle =
          distance === 0 ? index * GOLDEN_ANGLE_RAD : Math.atan2(other.y - one.y, other.x - one.x);
        // A little more than is needed, so that it ends.
        const push = (1.02 * apart - distance) / 2;
        [one.x, one.y] = [one.x - push * Math.cos(angle), one.y - push * Math.sin(angle)];
        [other.x, other.y] = [other.x + push * Math.cos(angle), other.y + push * Math.sin(angle)];
      }
      const shrink = Math.min(1, radius / Math.hypot(one.x, one.y));
      [one.x, one.y] = [one.x * shrink, one.y * shrink];
    });
  }
  return points;
}
