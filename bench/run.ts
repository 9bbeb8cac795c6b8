import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { formatTable } from '../src/support/text.js';
import type { Narrowing, Result } from './harness.js';
import { measureBusLog, measureConversion, measureScaling } from './measures/conversion.js';
import { measureDecode } from './measures/decode.js';
import { measureDialogue } from './measures/dialogue.js';
import { measureGatewayLoad } from './measures/gateway-load.js';
import { measureHeadingGap } from './measures/heading-gap.js';
import { measureLatency } from './measures/latency.js';
import { measureOverload } from './measures/overload.js';
import { measureRequest } from './measures/request.js';
import { measureRunning, measureStart } from './measures/running.js';
import { measureSoak } from './measures/soak.js';

const MEASURES: Record<string, (narrowing: Narrowing) => Result[] | Promise<Result[]>> = {
  convert: measureConversion,
  scaling: measureScaling,
  buslog: measureBusLog,
  decode: measureDecode,
  start: measureStart,
  run: measureRunning,
  gateway: measureGatewayLoad,
  latency: measureLatency,
  heading: measureHeadingGap,
  request: measureRequest,
  overload: measureOverload,
  dialogue: measureDialogue,
  soak: measureSoak,
};

const text = { type: 'string' } as const;
const { positionals: asked, values } = parseArgs({
  allowPositionals: true,
  options: { only: text, faults: text, sample: text, seed: text, threads: text, hours: text },
});

function numberOf(name: keyof typeof values): number | undefined {
  if (values[name] === undefined) return undefined;
  if (!(Number(values[name]) > 0)) throw new Error(`--${name} takes a number above 0.`);
  return Number(values[name]);
}

const narrowing: Narrowing = {
  only: values.only,
  faults: values.faults,
  sample: numberOf('sample'),
  seed: numberOf('seed'),
  threads: numberOf('threads'),
  hours: numberOf('hours'),
};
const results: Result[] = [];
for (const name of asked.length > 0 ? asked : Object.keys(MEASURES)) {
  const measure = MEASURES[name];
  if (measure === undefined)
    throw new Error(`No measure is called ${name}. Choose from ${Object.keys(MEASURES).join(', ')}.`);
  console.error(`Measuring ${name}...`);
  results.push(...(await measure(narrowing)));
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
