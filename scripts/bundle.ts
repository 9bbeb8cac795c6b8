import { rm } from 'node:fs/promises';
import { build } from 'esbuild';

/** Bundles the program into dist/. A few chunks start much faster on a Raspberry Pi than hundreds of modules. */
export async function bundle(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await build({
    entryPoints: { gnss2n2k: 'src/cli/main.ts', index: 'src/index.ts' },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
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
