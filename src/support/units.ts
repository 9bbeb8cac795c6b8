export const RAD_PER_DEG = Math.PI / 180;
export const MPS_PER_KNOT = 1852 / 3600;
export const SECONDS_PER_DAY = 86_400;
export const MS_PER_DAY = SECONDS_PER_DAY * 1000;

/** The angle between two directions, from 0° to 180°. */
export function degreesApart(a: number, b: number): number {
  const apartDeg = Math.abs(a - b) % 360;
  return Math.min(apartDeg, 360 - apartDeg);
}
