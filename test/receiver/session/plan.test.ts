import { expect, it } from 'vitest';
import type { DataNeeds } from '../../../src/receiver/needs.js';
import {
  findLowered,
  headingGapMs,
  type Limits,
  planOutputs,
  sufficientBaud,
} from '../../../src/receiver/plan/plan.js';
import { USUAL_NEEDS } from './harness.js';

const limitsOf = (baud: number | null, found = {}, maxRateHz = 10, multiGnss = false): Limits => ({
  baud,
  subscription: { maxRateHz, multiGnss, options: [] },
  hasHeading: true,
  found: new Map(Object.entries(found)),
  refusedHz: new Map(),
});
const plan = (needs: DataNeeds, limits: Limits) => Object.fromEntries(planOutputs(needs, limits));

it('meets all that a boat steers by at the factory rate of 19200 baud', () => {
  const limits = limitsOf(19200);
  expect(plan(USUAL_NEEDS, limits)).toMatchObject({ GPGGA: 10, GPVTG: 5, GPHDT: 10, GPROT: 10 });
  expect(findLowered(USUAL_NEEDS, planOutputs(USUAL_NEEDS, limits), limits).map(({ kind }) => kind)).toEqual([
    'satellites',
    'errorStatistics',
  ]);
});

it('keeps to sentences where they fit, and turns to Bin1 where they do not', () => {
  const needs = { ...USUAL_NEEDS, heave: 10 };
  expect(plan(needs, limitsOf(38400))).not.toHaveProperty('Bin1');
  expect(plan(needs, limitsOf(19200))).toMatchObject({ Bin1: 10, GPGGA: 1 });
});

it('keeps to the sky of GPS where that of four constellations would hold heading up', () => {
  const limits = limitsOf(19200, {}, 10, true);
  expect(plan(USUAL_NEEDS, limits)).toMatchObject({ GPHDT: 10, GPROT: 10, GPGSV: 0.2 });
  // HDT 19, GGA 88, VTG 46, ZDA 38, ROT 19, GSA 58, HPR 46 and GSV 210 bytes, at 1920 a second
  expect(headingGapMs(planOutputs(USUAL_NEEDS, limits), limits)).toBeCloseTo(524 / 1.92);
  expect(sufficientBaud(USUAL_NEEDS, limits)).toBe(115200);
});

it('asks for the sky of every constellation, although GPGSV is on already', () => {
  const others = { GLGSV: 1, GAGSV: 1, GBGSV: 1, GQGSV: 1 };
  expect(plan({ satellites: 1 }, limitsOf(null, { GPGSV: 1 }, 10, true))).toEqual({
    GPGSV: 1,
    GNGSA: 1,
    ...others,
  });
});

it('adds nothing, not even heading, to a port that is full', () => {
  expect(plan({ heading: 10, position: 10 }, limitsOf(9600, { 'PSAT,FVI': 10 }))).toEqual({ 'PSAT,FVI': 10 });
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
  expect(plan({ satellites: 1 }, limitsOf(null))).toEqual({ GPGSV: 1, GPGSA: 1 });
});
