import { createRequire } from 'node:module';
import { join } from 'node:path';
import { repositoryRoot } from './test-data.ts';

export const BUNDLED_FFMPEG = (createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg') as { path: string }).path;

/** Shared by the tests that run the real model, so that its graph is rewritten once. */
export const GRAPH_CACHE = join(repositoryRoot, 'node_modules/.cache/stemhouse');

/**
 * Tests start thousands of processes. The bundled ffmpeg is statically linked and starts ten times as fast as a
 * distribution's, so it is their default. The engine's suites and the main journey also run on the machine's own.
 */
export const QUICK_START = {
  FFMPEG_PATH: BUNDLED_FFMPEG,
  // With huge pages a process forks and touches fresh buffers in far fewer page faults.
  GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1',
  // On a loaded machine, work in the background would hardly run.
  WORKER_BACKGROUND_NICE: '0',
  NODE_COMPILE_CACHE: join(repositoryRoot, 'node_modules/.cache/node'),
};
