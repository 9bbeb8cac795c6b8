// Runs every property test for longer, on new inputs. Arguments narrow the files, as in `npm run fuzz -- receiver`.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const seed = process.env.FUZZ_SEED ?? String(randomInt(2 ** 31));
const runs = process.env.FUZZ_RUNS ?? '10000';
const filters = process.argv.slice(2);
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => join('test', name))
  .filter((path) => path.endsWith('.property.test.ts'))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)));

if (!/^-?\d+$/.test(seed) || !/^[1-9]\d*$/.test(runs)) {
  console.error('FUZZ_SEED and FUZZ_RUNS must be whole numbers, and FUZZ_RUNS at least 1.');
  process.exit(2);
}
if (files.length === 0) {
  console.error(`No property test has ${filters.join(' or ')} in its path.`);
  process.exit(2);
}

const repeat = ['To repeat this run:', `FUZZ_SEED=${seed} FUZZ_RUNS=${runs} npm run fuzz`];
if (filters.length > 0) repeat.push('--', ...filters);
console.log(repeat.join(' '));
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=0', ...files],
  {
    stdio: 'inherit',
    env: { ...process.env, FUZZ_SEED: seed, FUZZ_RUNS: runs },
  },
);
if (status !== 0) console.error(repeat.join(' '));
process.exitCode = status ?? 1;
