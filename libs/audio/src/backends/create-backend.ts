import { createAudiosepBackend } from './audiosep.backend.ts';
import type { Backend, BackendFactory, ModelFiles } from './backend.ts';
import { createBandMaskBackend } from './band-mask.backend.ts';
import { createDemucsBackend } from './demucs.backend.ts';
import { createMdxBackend } from './mdx.backend.ts';
import { createRoformerBackend } from './roformer.backend.ts';
import { createScnetBackend } from './scnet.backend.ts';
import type { GraphManifest } from './segment-shape.ts';
import { createSpleeterBackend } from './spleeter.backend.ts';
import { createVrBackend } from './vr.backend.ts';

type GraphArchitecture = GraphManifest['architecture'];

const FACTORIES: { [Name in GraphArchitecture]: BackendFactory<Name> } = {
  demucs: createDemucsBackend,
  mdx: createMdxBackend,
  scnet: createScnetBackend,
  roformer: createRoformerBackend,
  spleeter: createSpleeterBackend,
  vr: createVrBackend,
  audiosep: createAudiosepBackend,
  band_mask: createBandMaskBackend,
};

export function createBackend(manifest: GraphManifest, files: ModelFiles): Promise<Backend> {
  return (FACTORIES[manifest.architecture] as BackendFactory<GraphArchitecture>)(manifest, files);
}
