import { rm } from 'node:fs/promises';
import { build, type BuildOptions } from 'esbuild';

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

/** Builds the program, the library and the web page into dist/. */
export async function bundle(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await build({
    ...FOR_NODE,
    entryPoints: { gnss2n2k: 'src/cli/launch.ts', index: 'src/index.ts' },
    outdir: 'dist',
  });
  await build({
    ...FOR_NODE,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/program.cjs',
    format: 'cjs',
    // Less to parse at each start. Names stay, for the sake of a stack trace.
    minifyWhitespace: true,
    lineLimit: 120,
    banner: { js: `'use strict'; const programUrl = require('node:url').pathToFileURL(__filename).href;` },
    define: { 'import.meta.url': 'programUrl' },
    supported: { 'dynamic-import': false },
  });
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
