import { expect, it } from 'vitest';
import type { DataNeeds } from '../../../src/receiver/needs.js';
import { findLowered, type Limits, planOutputs, sufficientBaud } from '../../../src/receiver/session/plan.js';
import { USUAL_NEEDS } from './harness.js';

const limitsOf = (baud: number | null, found = {}, maxRateHz = 10, multiGnss = false): Limits => ({
  baud,
  subscription: { maxRateHz, multiGnss, options: [] },
  hasHeading: true,
  found: new Map(Object.entries(found)),
  refusedHz: new Map(),
});
const plan = (needs: DataNeeds, limits: Limits) => Object.fromEntries(planOutputs(needs, limits));

it('meets every usual need at the factory rate of 19200 baud, by way of Bin1', () => {
  const limits = limitsOf(19200);
  expect(plan(USUAL_NEEDS, limits)).toMatchObject({ Bin1: 10, GPGGA: 1, GPVTG: 1, GPHDT: 10, GPROT: 10 });
  expect(findLowered(USUAL_NEEDS, planOutputs(USUAL_NEEDS, limits), limits)).toEqual([]);
});

it('keeps to sentences where they fit', () => {
  expect(plan(USUAL_NEEDS, limitsOf(38400))).not.toHaveProperty('Bin1');
});

it('slows the sky of four constellations before anything that a boat steers by', () => {
  const limits = limitsOf(19200, {}, 10, true);
  expect(plan(USUAL_NEEDS, limits)).toMatchObject({ Bin1: 10, GPHDT: 10, GPROT: 10, GPGSV: 0.2, GBGSV: 0.2 });
  expect(sufficientBaud(USUAL_NEEDS, limits)).toBe(38400);
});

it('counts what the port sends for others', () => {
  // 10 FVI of 170 bytes leave 28 of the 1728 usable bytes.
  const needs = { position: 10, heading: 10, satellites: 1 };
  expect(plan(needs, limitsOf(19200, { 'PSAT,FVI': 10 }))).toEqual({ 'PSAT,FVI': 10, GPHDT: 1, GPGGA: 1 });
});

it.each([
  [1, 1],
  [5, 5],
  [10, 10],
  [20, 20],
  [50, 25],
])('with a subscription for %d Hz, meets a need for 20 Hz with %d', (maxRateHz, hz) => {
  expect(plan({ heading: 20 }, limitsOf(null, {}, maxRateHz))).toEqual({ GPHDT: hz });
});

it('asks for GSA with satellites, since only it says which are in use', () => {
  expect(plan({ satellites: 1 }, limitsOf(null))).toEqual({ GPGSV: 1, GNGSA: 1 });
});
