// Runs a script of ours on Node 24, whichever Node the machine has.
import { handOver } from './runtime.js';

handOver(process.argv.slice(2));
