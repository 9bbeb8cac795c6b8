import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { borrowState, lockState } from '../../src/service/state-lock.js';
import { scratchDirectory } from '../support/program.js';

it('a bridge that starts while a tool has borrowed the directory waits, and then owns it', async () => {
  const directory = scratchDirectory();
  const borrowed = await borrowState(directory);
  const starting = lockState(directory);
  await sleep(100);
  borrowed!.release();
  const lock = await starting;
  lock.release();
  expect(lock.place).toBe(0);
});

it('the directory of a running bridge cannot be borrowed, and a second bridge does not wait for it', async () => {
  const directory = scratchDirectory();
  const first = await lockState(directory);
  expect(await borrowState(directory)).toBeNull();
  const second = await Promise.race([lockState(directory), sleep(2000, null, { ref: false })]);
  first.release();
  second?.release();
  expect(second?.place).toBe(1);
});
