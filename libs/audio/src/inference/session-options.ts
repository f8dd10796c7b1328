import type { InferenceSession } from 'onnxruntime-node';
import type { LaneSettings } from './lane-messages.ts';

const FATAL_ONLY = 4;

/**
 * By default the runtime plans one large block, and keeps dead tensors for reuse layers later. "Parallel" mode frees
 * each as it dies, and on one device still runs operators in turn. It needs two threads to be taken at its word.
 */
const LEAN_MEMORY: InferenceSession.SessionOptions = {
  enableMemPattern: false,
  executionMode: 'parallel',
  interOpNumThreads: 2,
  extra: { session: { inter_op: { allow_spinning: '0' } } },
};

export function sessionOptions({ manifest, provider, threads }: LaneSettings): InferenceSession.SessionOptions {
  return {
    executionProviders: [provider],
    intraOpNumThreads: threads,
    // A rewritten graph is already in its final form for the CPU. For CUDA its weights have yet to be cast to half.
    graphOptimizationLevel: !manifest.rewrite ? 'all' : provider === 'cpu' ? 'disabled' : 'basic',
    ...(provider === 'cpu' && LEAN_MEMORY),
    logSeverityLevel: FATAL_ONLY,
  };
}
