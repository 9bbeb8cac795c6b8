import { signedDegrees } from '../../../nav/angles.js';
import type { Commissioning } from '../../api.js';

const EIGHTH_TURN_DEG = 45;

/** Each carries the heading bias of its mounting. The receiver measures from the primary antenna to the secondary. */
const choices = (): HTMLInputElement[] => [...document.querySelectorAll<HTMLInputElement>('[name=mounting]')];

export const isAthwartships = (biasDeg: number): boolean => Math.abs(biasDeg) === 90;

/** Whether a bias is that of a mounting, with a fine correction. */
export function fitsMounting(biasDeg: number | null, mountingDeg: number): boolean {
  return biasDeg !== null && Math.abs(signedDegrees(biasDeg - mountingDeg)) < EIGHTH_TURN_DEG;
}

export function chosenMountingDeg(): number {
  const chosen = choices().find(({ checked }) => checked);
  if (chosen === undefined) throw new Error('Choose how the antennas are mounted.');
  return Number(chosen.value);
}

export function showMounting({ headingBiasDeg, tiltAxis }: Commissioning): void {
  for (const choice of choices()) {
    const mountingDeg = Number(choice.value);
    choice.defaultChecked =
      fitsMounting(headingBiasDeg, mountingDeg) && isAthwartships(mountingDeg) === (tiltAxis === 'roll');
  }
}
