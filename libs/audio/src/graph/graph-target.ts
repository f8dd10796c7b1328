import { readFileSync } from 'node:fs';
import type { ModelManifest, Quality } from '#domain';
import type { Provider } from '../inference/lane-messages.ts';

/** How a graph is written for the device that will run it. It is part of the cache key. */
export interface GraphTarget {
  /**
   * For the layers that bear less than float32. `int7` is int8 with less range, for x86 processors without VNNI, whose
   * 8-bit multiply-add saturates on full-range weights.
   */
  precision: 'float32' | 'float16' | 'int8' | 'int7';
  /** Work in pieces that stay in a CPU's cache, or on whole tensors as a GPU prefers. */
  tiled: boolean;
  /** The quality whose approximations the graph may make. */
  shortcuts: Quality | 'none';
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
  // Dynamic int8 operators have no CUDA kernels, and a GPU is too quick at attention for shortcuts to pay.
  if (provider === 'cuda') return { precision: 'float16', tiled: false, shortcuts: 'none' };
  return { precision: saturatesOnInt8() ? 'int7' : 'int8', tiled: true, shortcuts: quality };
}
