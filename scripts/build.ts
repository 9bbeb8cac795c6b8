import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { bundle } from './bundle.js';

await bundle();

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [compiler, '--project', 'tsconfig.library.json'], { stdio: 'inherit' });
