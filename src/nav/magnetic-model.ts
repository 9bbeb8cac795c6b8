import { magvar } from 'magvar';
import { MS_PER_DAY, RAD_PER_DEG } from '../support/units.js';
import type { Position } from './state.js';

const FIRST_DAY = Date.UTC(2025, 0, 1) / MS_PER_DAY;
const END_DAY = Date.UTC(2030, 0, 1) / MS_PER_DAY;

/** Away from the magnetic poles, variation changes by less than its resolution of 0.01° over this distance. */
const SAME_PLACE_DEG = 0.01;

/** Variation from the World Magnetic Model 2025, worked out again only when the boat has moved. */
export class MagneticModel {
  private last: { position: Position; dateDays: number; variationRad: number } | null = null;

  /** Null outside the model's years. */
  variationRad(position: Position, dateDays: number): number | null {
    if (dateDays < FIRST_DAY || dateDays >= END_DAY) return null;
    if (this.last?.dateDays !== dateDays || !isSamePlace(this.last.position, position)) {
      const degrees = magvar(position.latitudeDeg, position.longitudeDeg, 0, new Date(dateDays * MS_PER_DAY));
      this.last = { position, dateDays, variationRad: degrees * RAD_PER_DEG };
    }
    return this.last.variationRad;
  }
}

function isSamePlace(a: Position, b: Position): boolean {
  return (
    Math.abs(a.latitudeDeg - b.latitudeDeg) < SAME_PLACE_DEG &&
    Math.abs(a.longitudeDeg - b.longitudeDeg) < SAME_PLACE_DEG
  );
}
