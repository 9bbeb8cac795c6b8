import { copyFile, mkdir, mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { manualPage } from './manual-page.js';
import { run } from './run.js';

/** The lock file holds the last socketcan for Node 20. This one uses Node-API, so it cross-compiles. */
const SOCKETCAN = 'socketcan@4.3.1';
const ADDON_API = 'node-addon-api@8.9.2';

/** What the packages of all architectures are made from. */
export interface Ingredients {
  /** Holds the `node_modules` that the program needs. */
  readonly dependencies: string;
  readonly socketcan: string;
  readonly addonApi: string;
  readonly manualPage: string;
}

/** Unpacks an npm package without installing it, which one for another processor would refuse. */
export async function fetchPackage(spec: string, work: string): Promise<string> {
  const directory = await mkdtemp(join(work, 'npm-'));
  const archive = await run('npm', [
    'pack',
    '--silent',
    '--prefer-offline',
    '--pack-destination',
    directory,
    spec,
  ]);
  await run('tar', ['--extract', '--no-same-owner', '--file', archive.trim()], directory);
  return join(directory, 'package');
}

async function installDependencies(work: string): Promise<string> {
  const directory = join(work, 'dependencies');
  await mkdir(directory);
  for (const file of ['package.json', 'package-lock.json']) await copyFile(file, join(directory, file));
  const options = ['--omit=dev', '--omit=optional', '--ignore-scripts', '--no-audit', '--prefer-offline'];
  await run('npm', ['ci', ...options, '--prefix', directory], directory);
  return directory;
}

export async function gatherIngredients(work: string): Promise<Ingredients> {
  const [dependencies, socketcan, addonApi, manual] = await Promise.all([
    installDependencies(work),
    fetchPackage(SOCKETCAN, work),
    fetchPackage(ADDON_API, work),
    manualPage(),
  ]);
  return { dependencies, socketcan, addonApi, manualPage: manual };
}
