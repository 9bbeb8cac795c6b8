#!/usr/bin/env node
import { createRequire } from 'node:module';

// Node starts one CommonJS file much sooner than modules, or than the same file through `import`.
createRequire(import.meta.url)('./program.cjs');
