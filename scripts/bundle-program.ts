import { relative, resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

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

/** Errors pass from one part to another and are told apart by class, so these exist once. */
const SHARED = ['src/errors.ts', 'src/links/fault.ts'].map((path) => resolve(path));

/** `src/cli/main.ts` gives `cli-main.cjs`. */
function fileNameOf(source: string): string {
  return relative('src', source).replace(/[\\/]/g, '-').replace(/\.ts$/, '.cjs');
}

/**
 * Bundles each module that is loaded with `import()` as one CommonJS file, which has its own copy of all that it
 * needs. Shared chunks would be smaller, but they load more slowly, and V8 optimises less well across them.
 */
export async function bundleProgram(): Promise<void> {
  const parts = new Set([resolve('src/cli/main.ts')]);
  const findParts: Plugin = {
    name: 'parts',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, kind }) => {
        const source = resolve(resolveDir, path.replace(/\.js$/, '.ts'));
        if (kind !== 'dynamic-import' && !SHARED.includes(source)) return null;
        parts.add(source);
        return { path: `./${fileNameOf(source)}`, external: true };
      }),
  };
  for (const source of parts) {
    await build({
      ...FOR_NODE,
      entryPoints: [source],
      outfile: `dist/${fileNameOf(source)}`,
      format: 'cjs',
      plugins: [findParts],
      // Less to parse at each start. Names stay, for the sake of a stack trace.
      minifyWhitespace: true,
      lineLimit: 120,
      banner: { js: `'use strict'; const partUrl = require('node:url').pathToFileURL(__filename).href;` },
      define: { 'import.meta.url': 'partUrl' },
      supported: { 'dynamic-import': false },
    });
  }
}
