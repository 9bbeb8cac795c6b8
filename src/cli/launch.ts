#!/usr/bin/env node
import { createRequire } from 'node:module';

// Through `import`, Node would first read the whole file for its exports.
createRequire(import.meta.url)('./cli-main.cjs');
