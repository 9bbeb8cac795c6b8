import { expect, it } from 'vitest';
import { eventually, startProgram } from '../../support/program.js';

it("shows the plotter's readings and changes, prints the page's address, and stops cleanly", async () => {
  const demo = startProgram(['demo', '--web', '0']);
  await eventually(() => expect(demo.output.stdout).toMatch(/HBIAS.*accepted/));
  expect(demo.output.stdout).toMatch(/^Web page {2}http:\/\/127\.0\.0\.1:\d+\/#token=/m);
  expect(demo.output.stdout).toMatch(/^Position +54\.55\d+° N +10\.35\d+° E$/m);
  expect(demo.output.stdout).toMatch(/Elevation mask.*accepted/);
  expect(await demo.stop()).toBe(0);
});
