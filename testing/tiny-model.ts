import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import onnxProto from 'onnx-proto';

const { onnx } = onnxProto;
const { FLOAT } = onnx.TensorProto.DataType;
const BINS = 2048;
const HOP = 1024;
const SAMPLE_RATE = 44_100;

export const TINY_MODEL_ID = 'tiny';
export const TINY_SEGMENT_FRAMES = 66_150;

/** What the tiny model's stems are: bands of the spectrum in Hz, but for a plain share of the waveform as drums. */
export const TINY_STEMS = { drumsShare: 0.125, bass: [0, 250], vocals: [250, 4_000], other: [4_000, 22_050] } as const;

interface TinyModelOptions {
  segmentFrames?: number;
  /** Multiplies every output: NaN makes a broken model. */
  outputGain?: number;
  /** Fields that replace those of its manifest, such as `id`, `scores` or `commercial_use`. */
  manifest?: Partial<ManifestFields>;
}

function tinyGraph(segmentFrames: number, outputGain: number): Uint8Array {
  const frames = Math.ceil(segmentFrames / HOP);
  const tensor = (name: string, shape: number[]) => ({
    name,
    type: { tensorType: { elemType: FLOAT, shape: { dim: shape.map((dimValue) => ({ dimValue })) } } },
  });
  const band = ([low, high]: readonly [number, number]) =>
    Array.from({ length: BINS }, (_, bin) => {
      const hertz = (bin * SAMPLE_RATE) / (2 * BINS);
      return hertz >= low && hertz < high ? outputGain * (1 - TINY_STEMS.drumsShare) : 0;
    });
  const masks = [band([0, 0]), band(TINY_STEMS.bass), band(TINY_STEMS.other), band(TINY_STEMS.vocals)];

  return onnx.ModelProto.encode({
    irVersion: 8,
    opsetImport: [{ domain: '', version: 17 }],
    graph: {
      name: TINY_MODEL_ID,
      input: [tensor('waveform', [1, 2, segmentFrames]), tensor('spectrum', [1, 4, BINS, frames])],
      output: [tensor('spectra', [1, 4, 4, BINS, frames]), tensor('waveforms', [1, 4, 2, segmentFrames])],
      initializer: [
        { name: 'masks', dataType: FLOAT, dims: [1, 4, 1, BINS, 1], floatData: masks.flat() },
        {
          name: 'shares',
          dataType: FLOAT,
          dims: [1, 4, 1, 1],
          floatData: [outputGain * TINY_STEMS.drumsShare, 0, 0, 0],
        },
      ],
      node: [
        { opType: 'Mul', input: ['spectrum', 'masks'], output: ['spectra'] },
        { opType: 'Mul', input: ['waveform', 'shares'], output: ['waveforms'] },
      ],
    },
  }).finish();
}

/** The fields of a manifest, but for the files. */
type ManifestFields = { id: string } & Record<string, unknown>;

/** Installs a model in a models folder. `files` gives each file's content by its role, or by `main`. */
export async function writeModel(
  modelDirectory: string,
  fields: ManifestFields,
  files: Record<string, Uint8Array | string>,
): Promise<void> {
  const directory = join(modelDirectory, fields.id);
  await mkdir(directory, { recursive: true });
  const entries = [];
  for (const [role, content] of Object.entries(files)) {
    const name = role === 'tokenizer' ? 'tokenizer.json' : `${role === 'main' ? fields.id : role}.onnx`;
    await writeFile(join(directory, name), content);
    const sha256 = createHash('sha256').update(content).digest('hex');
    entries.push({ name, sha256, ...(role !== 'main' && { role }) });
  }
  const manifest = { name: fields.id, licence: 'MIT', commercial_use: true, ...fields, files: entries };
  await writeFile(join(directory, 'model.json'), JSON.stringify(manifest, null, 2));
}

/**
 * Makes `directory` a models folder that holds a band splitter with HTDemucs's tensor contract, and in which HTDemucs
 * itself is disabled. RNNoise stays installed. Call it again with another id to add a model.
 */
export async function writeTinyModel(directory: string, options: TinyModelOptions = {}): Promise<string> {
  const { segmentFrames = TINY_SEGMENT_FRAMES, outputGain = 1 } = options;
  const fields = {
    id: TINY_MODEL_ID,
    architecture: 'demucs',
    parameters: { stft: 'outside', segment_frames: segmentFrames },
    stems: ['drums', 'bass', 'other', 'vocals'],
    ...options.manifest,
  };
  await writeModel(directory, fields, { main: tinyGraph(segmentFrames, outputGain) });
  await writeFile(join(directory, 'disabled.txt'), 'htdemucs\n');
  return directory;
}
