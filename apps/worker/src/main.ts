import { collectBuffersEarly, runProgram } from '#platform';
import { startWorker } from './start-worker.ts';
import { workerConfigSchema } from './worker-config.ts';

collectBuffersEarly();
await runProgram('worker', workerConfigSchema, startWorker);
