#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { handOver, runtimeIsCurrent } from '../tools/runtime.js';

const main = new URL('../dist/apps/cli/src/main.js', import.meta.url);

if (!existsSync(main)) {
  console.error('Stemhouse is not built yet. Run `npm run build` first.');
  process.exitCode = 1;
} else if (runtimeIsCurrent) {
  await import(main.href);
} else {
  handOver([fileURLToPath(main), ...process.argv.slice(2)]);
}
