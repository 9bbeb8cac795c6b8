import { rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { bundleProgram, FOR_NODE } from './bundle-program.js';

/** Builds the program, the library and the web page into dist/. */
export async function bundle(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await build({
    ...FOR_NODE,
    entryPoints: { gnss2n2k: 'src/cli/launch.ts', index: 'src/index.ts' },
    outdir: 'dist',
  });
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
