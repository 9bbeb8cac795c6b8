// Writes release/gnss2n2k_VERSION_ARCHITECTURE.deb, for the architectures that are named or for all.
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorText } from '../src/support/errors.js';
import { bundle } from './bundle.js';
import { assemble } from './deb/assemble.js';
import { gatherIngredients } from './deb/ingredients.js';
import { checkTools, targetsNamed } from './deb/targets.js';

const work = await mkdtemp(join(tmpdir(), 'gnss2n2k-deb-'));
process.umask(0o022);
try {
  const targets = targetsNamed(process.argv.slice(2));
  await checkTools(targets);
  const [ingredients] = await Promise.all([gatherIngredients(work), bundle()]);
  await mkdir('release', { recursive: true });
  // Every build must have ended before its files are deleted.
  for (const result of await Promise.allSettled(targets.map((each) => assemble(each, ingredients, work)))) {
    if (result.status === 'rejected') throw result.reason;
    console.log(result.value);
  }
} catch (error) {
  console.error(errorText(error));
  process.exitCode = 1;
} finally {
  await rm(work, { recursive: true, force: true });
}
