import { createHash } from 'node:crypto';
import { join } from 'node:path';
import {
  COMPLEMENTS,
  isStandardStem,
  type ModelManifest,
  type ModelManifestInput,
  modelManifestSchema,
  StemhouseError,
} from '#domain';
import { MODEL_CHANNELS } from '../backends/backend.ts';
import { type GraphManifest, isUsable } from '../backends/segment-shape.ts';
import { MANIFEST_FILE_NAME } from '../models/installed-models.ts';
import { replaceFile } from './checkpoint.ts';
import type { Design } from './design.ts';
import { masksOf } from './objective.ts';
import { multiply } from './operators.ts';
import { Tape, type Tensors } from './tape.ts';

/** The multiplications that take as long as HTDemucs does for a second of audio. */
const HTDEMUCS_WORK = 2e10;
/** Of one STFT or its inverse, in the same unit as `relative_cost`. */
const TRANSFORM_COST = 0.005;

/** The fields of the manifest that training cannot know. */
export type Label = Pick<ModelManifestInput, 'id' | 'input' | 'rest' | 'words' | 'notes'> &
  Partial<Pick<ModelManifestInput, 'name' | 'licence' | 'commercial_use'>>;

/** The graph as the `band_mask` back end runs it, in standard operators only. */
export function exportGraph(design: Design, frozen: Tensors): { bytes: Uint8Array; relativeCost: number } {
  const tape = new Tape({ training: false, frozen });
  const magnitudes = { value: 'magnitudes', shape: [MODEL_CHANNELS, 1, design.frames, design.bins] };
  const masks = masksOf(tape, multiply(tape, magnitudes, magnitudes), design);
  const seconds = (design.frames * design.hop) / design.sampleRate;
  const cost = tape.work / seconds / HTDEMUCS_WORK + TRANSFORM_COST * (1 + design.stems.length);
  return { bytes: tape.graph.encode([magnitudes], [masks]), relativeCost: Math.ceil(100 * cost) / 100 };
}

/** A name for what the stems leave of the mix. None where the planner's own choice is right. */
function restOf({ stems, exhaustive }: Design, { input }: Label): string | undefined {
  const [first = ''] = stems;
  if (exhaustive) return undefined;
  if (input !== undefined) return stems.length === 1 ? undefined : `other_${input}`;
  if (stems.length === 1) return isStandardStem(first) && !(first in COMPLEMENTS) ? `no_${first}` : undefined;
  if (stems.some((stem) => stems.includes(COMPLEMENTS[stem] ?? ''))) return undefined;
  if (!stems.includes('other')) return 'other';
  return ['drums', 'bass', 'vocals'].every((stem) => stems.includes(stem)) ? undefined : 'remainder';
}

/** Throws if no model can be so labelled, so call it before training too. */
export function manifestOf(design: Design, label: Label, measured: Partial<ModelManifestInput> = {}): ModelManifest {
  const { stems, sampleRate, fftSize, hop, bins, frames } = design;
  const { data, error } = modelManifestSchema.safeParse({
    files: [{ name: `${label.id}.onnx` }],
    ...label,
    ...measured,
    name: label.name ?? label.id,
    architecture: 'band_mask',
    parameters: { sample_rate: sampleRate, fft_size: fftSize, hop, bins, frames },
    stems,
    rest: label.rest ?? restOf(design, label),
    licence: label.licence ?? 'Owned by whoever trained it',
    commercial_use: label.commercial_use ?? true,
    run_with_real_weights: true,
  });
  if (error) {
    const { path, message } = error.issues[0]!;
    throw new StemhouseError('invalid_request', `The model cannot have this ${String(path[0])}: ${message}.`);
  }
  if (isUsable(data as GraphManifest)) return data;
  throw new StemhouseError('invalid_request', 'A patch of so few frames is too short for this FFT size and hop.');
}

export async function writeModel(folder: string, design: Design, label: Label, weights: Tensors): Promise<void> {
  const { bytes, relativeCost } = exportGraph(design, weights);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const file = { name: `${label.id}.onnx`, sha256, size_bytes: bytes.length };
  const manifest = manifestOf(design, label, { files: [file], relative_cost: relativeCost });
  await replaceFile(join(folder, file.name), [bytes]);
  await replaceFile(join(folder, MANIFEST_FILE_NAME), [`${JSON.stringify(manifest, null, 2)}\n`]);
}
