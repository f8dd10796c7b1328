import { join } from 'node:path';
import type { InferenceSession } from 'onnxruntime-node';
import type { ModelManifest } from '#domain';
import { isRewritten } from '../graph/graph-target.ts';
import type { LaneSettings } from './lane-messages.ts';

const FATAL_ONLY = 4;

export function sessionOptions(
  manifest: ModelManifest,
  { provider, threads, profileFolder }: LaneSettings,
): InferenceSession.SessionOptions {
  return {
    executionProviders: [provider],
    intraOpNumThreads: threads,
    // A rewritten graph is already in its final form for the CPU. For CUDA its weights have yet to be cast to half.
    graphOptimizationLevel: !isRewritten(manifest) ? 'all' : provider === 'cpu' ? 'disabled' : 'basic',
    // One block planned ahead is far larger than an arena that reuses memory as tensors die.
    enableMemPattern: false,
    logSeverityLevel: FATAL_ONLY,
    ...(profileFolder && { enableProfiling: true, profileFilePrefix: join(profileFolder, 'profile-') }),
  };
}
