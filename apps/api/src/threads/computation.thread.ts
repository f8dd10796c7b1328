import { getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { type ErrorCode, StemhouseError } from '#domain';
import { type ComputationName, COMPUTATIONS } from './computations.ts';

export type Outcome = { output: unknown } | { refusal: { code: ErrorCode; message: string } };

// On Linux a priority belongs to one thread, so the event loop goes first. Elsewhere this would slow the whole process.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 10));

// Any other error ends the thread, and reaches the request as the thread's error.
parentPort?.on('message', ({ name, input }: { name: ComputationName; input: never }) => {
  try {
    const output = COMPUTATIONS[name](input);
    const bytes = 'json' in output ? output.json : output;
    const handedOver = bytes instanceof Uint8Array ? [bytes.buffer] : [];
    parentPort?.postMessage({ output } satisfies Outcome, handedOver);
  } catch (error) {
    if (!(error instanceof StemhouseError)) throw error;
    parentPort?.postMessage({ refusal: { code: error.code, message: error.message } } satisfies Outcome);
  }
});
