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
  await build({ ...FOR_NODE, entryPoints: ['src/index.ts'], outdir: 'dist' });
  // What is loaded with `import()` becomes a file of its own, so a subcommand loads only what it needs.
  await build({
    ...FOR_NODE,
    entryPoints: { gnss2n2k: 'src/cli/start.ts' },
    outdir: 'dist',
    splitting: true,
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
