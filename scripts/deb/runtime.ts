import { chmod, copyFile, cp, mkdir, readdir, stat } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { fetchPackage, type Ingredients } from './ingredients.js';
import { packagesUnder } from './licences.js';
import { run } from './run.js';
import type { Target } from './targets.js';

const NODE_VERSION = '22.24.0';
/** What Debian 12 has, and what packaging/debian/control therefore asks for. */
const NEWEST_SYMBOLS = { GLIBC: '2.36', GLIBCXX: '3.4.30', CXXABI: '1.3.13' };
const NEVER_LOADED = /(^|\/)(\.[^/]+|tests?|examples?|docs?|benchmarks?|coverage)(\/|$)/;
/** Other builds of two libraries of canboatjs: half of all the files, each of which an SD card must write. */
const OTHER_BUILDS =
  /\/moment\/(src|dist|min|locale)\/|\/lodash\/(?!(package|lodash|fp|fp\/(_baseConvert|_mapping|placeholder))\.)/;

/** Fills `home` with Node, the program and its modules. Gives the directories of the packages that went in. */
export async function addRuntime(
  home: string,
  target: Target,
  ingredients: Ingredients,
  work: string,
): Promise<string[]> {
  const node = await fetchPackage(`node-linux-${target.cpu}@${NODE_VERSION}`, work);
  await cp('dist', join(home, 'dist'), { recursive: true });
  await copyFile('package.json', join(home, 'package.json'));
  await copyFile(join(node, 'bin/node'), join(home, 'node'));
  await copyModules(ingredients.dependencies, home, target);
  await buildSocketCan(join(home, 'node_modules/socketcan'), target, ingredients, node);

  for (const file of await readdir(home, { recursive: true })) {
    const path = join(home, file);
    await chmod(path, file === 'node' || (await stat(path)).isDirectory() ? 0o755 : 0o644);
    if (file !== 'node' && !file.endsWith('.node')) continue;
    await run(`${target.toolPrefix}strip`, ['--strip-unneeded', '--remove-section=.comment', path]);
    await checkSymbols(path, target);
  }
  const modules = await packagesUnder(ingredients.dependencies);
  return [node, ingredients.socketcan, ingredients.addonApi, ...modules];
}

/** Leaves out sources, types, tests and the binaries of other systems. */
async function copyModules(from: string, home: string, { cpu }: Target): Promise<void> {
  const isLoadable = (path: string): boolean =>
    /\.([cm]?js|json)$/.test(path) || (path.includes(`/linux-${cpu}/`) && path.endsWith('.glibc.node'));
  for (const entry of await readdir(join(from, 'node_modules'), { recursive: true, withFileTypes: true })) {
    const source = join(entry.parentPath, entry.name);
    const path = relative(from, source);
    if (!entry.isFile() || !isLoadable(path) || NEVER_LOADED.test(path) || OTHER_BUILDS.test(path)) continue;
    await mkdir(join(home, path, '..'), { recursive: true });
    await copyFile(source, join(home, path));
  }
}

/** The program loads this addon directly, and nothing else of the package. */
async function buildSocketCan(
  directory: string,
  { toolPrefix }: Target,
  { socketcan, addonApi }: Ingredients,
  node: string,
): Promise<void> {
  await mkdir(join(directory, 'build/Release'), { recursive: true });
  await run(`${toolPrefix}g++`, [
    ...['-shared', '-fPIC', '-O2', '-std=c++20', '-DNAPI_DISABLE_CPP_EXCEPTIONS'],
    ...['-fstack-protector-strong', '-D_FORTIFY_SOURCE=2', '-Wl,-z,relro,-z,now'],
    ...[`-I${join(node, 'include/node')}`, `-I${addonApi}`],
    ...[join(socketcan, 'native/can.cc'), '-o', join(directory, 'build/Release/can.node')],
  ]);
}

/** A compiler on a newer system can make a binary that installs on the boat and then does not load. */
async function checkSymbols(path: string, { toolPrefix }: Target): Promise<void> {
  const headers = await run(`${toolPrefix}objdump`, ['--private-headers', path]);
  for (const [library, newest] of Object.entries(NEWEST_SYMBOLS)) {
    for (const [symbol, version = ''] of headers.matchAll(new RegExp(`\\b${library}_([\\d.]+)`, 'g'))) {
      if (version.localeCompare(newest, 'en', { numeric: true }) > 0)
        throw new Error(`${basename(path)} needs ${symbol}, which Debian 12 lacks. Build on Debian 12.`);
    }
  }
}
