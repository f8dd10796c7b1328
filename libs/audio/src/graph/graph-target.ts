import { readFileSync } from 'node:fs';
import type { ModelManifest, Quality } from '#domain';
import type { Provider } from '../inference/lane-messages.ts';

/** How a graph is written for the device that will run it. It is part of the cache key. */
export interface GraphTarget {
  /**
   * For the transformer's linear layers. `int7` is int8 with half the range, for x86 processors without VNNI, whose
   * 8-bit multiply-add saturates on full-range weights.
   */
  precision: 'float32' | 'float16' | 'int8' | 'int7';
  /** Work in pieces that stay in a CPU's cache, or on whole tensors as a GPU prefers. */
  tiled: boolean;
  /** Let most of the spectrum's attention see only nearby frames: a third of the work for a little quality. */
  localAttention: boolean;
  /**
   * Pad every convolution equally at both ends, at the cost of a copy. onnxruntime gives an uneven transposed one to the
   * CPU, and cuDNN has failed on uneven strided ones.
   */
  evenPads: boolean;
}

/** Whether the model runs as a graph written for the target, instead of as it was exported. */
export function isRewritten(manifest: ModelManifest): boolean {
  return manifest.architecture === 'demucs' && manifest.parameters.rewrite !== undefined;
}

function saturatesOnInt8(): boolean {
  if (process.arch !== 'x64') return false;
  try {
    return !/\bavx(512)?_vnni\b/.test(readFileSync('/proc/cpuinfo', 'latin1'));
  } catch {
    return true;
  }
}

export function chooseTarget(provider: Provider, quality: Quality): GraphTarget {
  // Dynamic int8 operators have no CUDA kernels, and a GPU is too quick at attention for windows to pay.
  if (provider === 'cuda') return { precision: 'float16', tiled: false, localAttention: false, evenPads: true };
  return {
    precision: saturatesOnInt8() ? 'int7' : 'int8',
    tiled: true,
    localAttention: quality === 'fast',
    evenPads: false,
  };
}
