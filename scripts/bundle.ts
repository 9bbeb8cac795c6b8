import { rm, writeFile } from 'node:fs/promises';
import { build, type BuildOptions } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };
import { licenceOf } from './deb/licences.js';

export const FOR_NODE = {
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Puts constants in the place of their names, across modules.
  minifySyntax: true,
  logLevel: 'warning',
} as const satisfies BuildOptions;

/** Every start needs these, and finding and parsing each as a package would add half to it. */
const BUILT_IN = ['bitwise', 'commander', 'fastest-levenshtein', 'magvar', 'papaparse', 'valibot'];

/** A process loads one entry and no other, so in it every module exists once. */
async function bundleEntry(name: string): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: [`src/cli/entries/${name}.ts`],
    chunkNames: `${name}-[name]-[hash]`,
    outdir: 'dist',
    // What is loaded with `import()` becomes a file of its own.
    splitting: true,
    packages: 'bundle',
    external: Object.keys(manifest.dependencies).filter((name) => !BUILT_IN.includes(name)),
    // Less to parse at each start. Names stay, for the sake of a stack trace.
    minifyWhitespace: true,
    lineLimit: 120,
    // The CommonJS packages among them load Node's own modules with `require`.
    banner: {
      js: "import { createRequire as requireFor } from 'module'; const require = requireFor(import.meta.url);",
    },
  });
}

async function bundleProgram(): Promise<void> {
  await build({ entryPoints: { gnss2n2k: 'src/cli/start.ts' }, outdir: 'dist' });
  await Promise.all(['run', 'convert', 'any'].map(bundleEntry));
  const licences = await Promise.all(BUILT_IN.map((name) => licenceOf(`node_modules/${name}`)));
  await writeFile(
    'dist/LICENCES.txt',
    licences.map(({ subject, text }) => `${subject}\n\n${text}`).join('\n\n'),
  );
}

/** Builds the program, the library and the web page into dist/. */
export async function bundle(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await build({ ...FOR_NODE, entryPoints: ['src/index.ts'], outdir: 'dist' });
  await bundleProgram();
  await build({
    entryPoints: ['index.html', 'page.ts', 'style.css', 'icon.svg'].map((name) => `src/web/page/${name}`),
    outdir: 'dist/page',
    loader: { '.html': 'copy', '.svg': 'copy' },
    bundle: true,
    format: 'esm',
    target: 'safari14',
    supported: { destructuring: true },
    logLevel: 'warning',
  });
}
