/** A unit vector from the antenna to a satellite. */
export type Direction = readonly [north: number, east: number, up: number];

/** The covariance of a fix for ranges of unit variance. */
export interface Dilution {
  readonly northNorth: number;
  readonly northEast: number;
  readonly northUp: number;
  readonly eastEast: number;
  readonly eastUp: number;
  readonly upUp: number;
  readonly hdop: number;
  readonly vdop: number;
  readonly pdop: number;
  readonly tdop: number;
}

/** Null where the satellites are too few, or too close together, for a fix. */
export function dilutionOf(directions: readonly Direction[]): Dilution | null {
  const count = directions.length;
  if (count < 4) return null;
  type Axis = 0 | 1 | 2;
  const mean = (axis: Axis): number => directions.reduce((sum, to) => sum + to[axis], 0) / count;
  // Taking out the mean direction eliminates the clock, and leaves a 3 by 3 matrix to invert.
  const centre: Direction = [mean(0), mean(1), mean(2)];
  const scatter = (a: Axis, b: Axis): number =>
    directions.reduce((sum, to) => sum + (to[a] - centre[a]) * (to[b] - centre[b]), 0);
  const [nn, ne, nu] = [scatter(0, 0), scatter(0, 1), scatter(0, 2)];
  const [ee, eu, uu] = [scatter(1, 1), scatter(1, 2), scatter(2, 2)];
  const determinant = nn * (ee * uu - eu * eu) + ne * (nu * eu - ne * uu) + nu * (ne * eu - nu * ee);
  const northNorth = (ee * uu - eu * eu) / determinant;
  const northEast = (nu * eu - ne * uu) / determinant;
  const northUp = (ne * eu - nu * ee) / determinant;
  const eastEast = (nn * uu - nu * nu) / determinant;
  const eastUp = (ne * nu - nn * eu) / determinant;
  const upUp = (nn * ee - ne * ne) / determinant;
  const pdop = Math.sqrt(northNorth + eastEast + upUp);
  if (!(pdop < 99)) return null;
  const [n, e, u] = centre;
  const crossTerms = 2 * (n * e * northEast + n * u * northUp + e * u * eastUp);
  const tdop = Math.sqrt(1 / count + n * n * northNorth + e * e * eastEast + u * u * upUp + crossTerms);
  const hdop = Math.sqrt(northNorth + eastEast);
  return { northNorth, northEast, northUp, eastEast, eastUp, upUp, hdop, vdop: Math.sqrt(upUp), pdop, tdop };
}
