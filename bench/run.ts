import { cpus } from 'node:os';
import { formatTable } from '../src/support/text.js';
import type { Result } from './harness.js';
import { measureBusLog, measureConversion, measureScaling } from './measures/conversion.js';
import { measureDecode } from './measures/decode.js';
import { measureGatewayLoad } from './measures/gateway-load.js';
import { measureHeadingGap } from './measures/heading-gap.js';
import { measureLatency } from './measures/latency.js';
import { measureRunning, measureStart } from './measures/running.js';
import { measureSoak } from './measures/soak.js';

const MEASURES: Record<string, () => Result[] | Promise<Result[]>> = {
  convert: measureConversion,
  scaling: measureScaling,
  buslog: measureBusLog,
  decode: measureDecode,
  start: measureStart,
  run: measureRunning,
  gateway: measureGatewayLoad,
  latency: measureLatency,
  heading: measureHeadingGap,
  soak: measureSoak,
};

const asked = process.argv.slice(2);
const results: Result[] = [];
for (const name of asked.length > 0 ? asked : Object.keys(MEASURES)) {
  const measure = MEASURES[name];
  if (measure === undefined)
    throw new Error(`No measure is called ${name}. Choose from ${Object.keys(MEASURES).join(', ')}.`);
  console.error(`Measuring ${name}...`);
  results.push(...(await measure()));
}

console.log(`Node ${process.version} on ${cpus().length} x ${cpus()[0]?.model}`);
const rows = results.map(({ measure, figure, target = '', isMet }) => [
  measure,
  figure,
  target,
  isMet === undefined ? '' : isMet ? 'met' : 'MISSED',
]);
console.log(formatTable([['Measure', 'Figure', 'Target', ''], ...rows]).join('\n'));
process.exitCode = results.some(({ isMet }) => isMet === false) ? 1 : 0;
