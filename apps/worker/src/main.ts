import { runProgram } from '#platform';
import { startWorker } from './start-worker.ts';
import { workerConfigSchema } from './worker-config.ts';

await runProgram('worker', workerConfigSchema, startWorker);
