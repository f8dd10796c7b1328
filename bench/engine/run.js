// Runs one of this folder's TypeScript benchmarks on Node 24, whichever Node the machine has.
import { fileURLToPath } from 'node:url';
import { handOver } from '../../tools/runtime.js';

const [name, ...flags] = process.argv.slice(2);
handOver([fileURLToPath(new URL(name, import.meta.url)), ...flags]);
