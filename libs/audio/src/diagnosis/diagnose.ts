import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ModelManifest, modelsOfPlan, offeredStems, planSeparation, type StemName } from '#domain';
import { segmentShape } from '../backends/segment-shape.ts';
import { interleave } from '../dsp/audio-block.ts';
import { type FfmpegInstallation, locateFfmpeg } from '../ffmpeg/locate-ffmpeg.ts';
import type { Provider } from '../inference/lane-messages.ts';
import { onnxruntimeVersion } from '../inference/runtime-version.ts';
import { decodeAudio } from '../input/decode-audio.ts';
import { probeMedia } from '../input/probe-media.ts';
import { type LocatedModel, locateModels } from '../models/installed-models.ts';
import { usualOptions } from '../models/usual-options.ts';
import { verifyModel } from '../models/verify-model.ts';
import type { Encoding } from '../output/encoding.ts';
import { createScratchFolder } from '../output/scratch-folder.ts';
import { openWavEncoder } from '../output/wav-encoder.ts';
import type { EngineSettings } from '../separation/engine-messages.ts';
import type { SeparationResult, SeparatorSettings } from '../separation/separation-types.ts';
import { completeSettings, Separator } from '../separation/separator.ts';
import { testSignal } from './test-signal.ts';
import { tryModel } from './try-model.ts';

export interface ProviderDiagnosis {
  name: Provider;
  problem?: string;
  /** The model that was tried: the one that the commonest job gets. */
  model?: string;
  /** Seconds of work for each second of audio, with the model warm. */
  real_time_factor?: number;
  /** How far the difference from the CPU's stems lies below those stems. */
  agreement_db?: number;
}

/** A segment of the test signal through one model on one provider. */
export interface ModelRunDiagnosis {
  provider: Provider;
  problem?: string;
  segment_seconds?: number;
  /** These two are for a GPU. Each node that onnxruntime gave to the CPU instead is listed as `Operator name`. */
  cpu_nodes?: string[];
  agreement_db?: number;
}

export interface ModelDiagnosis extends Pick<ModelManifest, 'id' | 'architecture' | 'licence' | 'commercial_use'> {
  stems: StemName[];
  bundled: boolean;
  runs: ModelRunDiagnosis[];
  /** With its files, or with its run on the provider in the settings. */
  problem?: string;
}

/** In snake case, because `stemhouse doctor --json` prints it as it is. */
export interface Diagnosis {
  /** Whether every model is intact and separates correctly on the provider in the settings. */
  ok: boolean;
  ffmpeg: FfmpegInstallation | { problem: string };
  onnxruntime: string;
  threads: number;
  cache_directory: string;
  model_directory: string;
  models: ModelDiagnosis[] | { problem: string };
  providers: ProviderDiagnosis[];
}

/** The CPU rounds to 8 bits and a GPU to 16, which leaves them well above this. A faulty device falls far below. */
const MIN_AGREEMENT_DB = 20;
const MAX_AGREEMENT_DB = 200;
const NO_REFERENCE = 'There is no CPU result to compare with.';
/** Just under four segments once they overlap. */
const TEST_SEGMENTS = 3.8;

function explain(error: unknown): { problem: string } {
  const { message, cause } = error as Error;
  return { problem: typeof cause === 'string' && cause !== '' ? `${message} (${cause.trim()})` : message };
}

async function writeTestFile(path: string, manifest: ModelManifest): Promise<void> {
  const sampleRate = manifest.parameters.sample_rate;
  const segmentFrames = manifest.architecture === 'rnnoise' ? sampleRate : segmentShape(manifest).length;
  const frames = Math.round(TEST_SEGMENTS * segmentFrames);
  const encoding: Encoding = { format: 'wav', sampleRate, channels: 2, sampleFormat: 'f32', bitrateKbps: undefined };
  await using encoder = await openWavEncoder({ path, tags: { text: new Map() } }, encoding, frames);
  await encoder.write(interleave(testSignal(frames, sampleRate)));
  await encoder.finish();
}

async function readSamples({ stems }: SeparationResult): Promise<Float32Array[]> {
  const pieces: Float32Array[] = [];
  for (const { path } of stems) {
    for await (const block of decodeAudio(path, await probeMedia(path, { maxDurationSeconds: Infinity })))
      pieces.push(...block);
  }
  return pieces;
}

function compareSamples(expected: Float32Array[], actual: Float32Array[]): number {
  let signal = 0;
  let error = 0;
  for (const [piece, samples] of expected.entries()) {
    for (let index = 0; index < samples.length; index++) {
      signal += samples[index]! ** 2;
      error += (samples[index]! - actual[piece]![index]!) ** 2;
    }
  }
  return error === 0 ? MAX_AGREEMENT_DB : Math.min(10 * Math.log10(signal / error), MAX_AGREEMENT_DB);
}

/** Compares two separations of one file, over all their stems. */
export async function agreementDb(reference: SeparationResult, candidate: SeparationResult): Promise<number> {
  return compareSamples(...(await Promise.all([readSamples(reference), readSamples(candidate)])));
}

function judge(agreement_db: number): { agreement_db: number; problem?: string } {
  return { agreement_db, ...(agreement_db < MIN_AGREEMENT_DB && { problem: 'Its stems are wrong.' }) };
}

async function tryProviders(
  settings: SeparatorSettings,
  installed: ModelManifest[],
  signal?: AbortSignal,
): Promise<ProviderDiagnosis[]> {
  await using scratch = await createScratchFolder(tmpdir());
  const inputPath = join(scratch.path, 'test.wav');
  const options = usualOptions(installed);
  await writeTestFile(inputPath, modelsOfPlan(planSeparation(options, installed), installed)[0]!);

  let reference: SeparationResult | undefined;
  const tryProvider = async (name: Provider): Promise<ProviderDiagnosis> => {
    await using separator = new Separator({ ...settings, provider: name });
    const request = { inputPath, outputDirectory: join(scratch.path, name), options, signal };
    await separator.warmUp();
    // A GPU spends its first segments choosing kernels.
    if (name !== 'cpu') await separator.separate(request);
    const result = await separator.separate(request);
    if (result.provider !== name) return { name, problem: 'No installed model can run on it.' };
    const measured = {
      name,
      model: result.model,
      real_time_factor: result.timings.totalSeconds / result.durationSeconds,
    };
    if (name === 'cpu') {
      reference = result;
      return measured;
    }
    if (!reference) return { ...measured, problem: NO_REFERENCE };
    return { ...measured, ...judge(await agreementDb(reference, result)) };
  };

  const providers: ProviderDiagnosis[] = [];
  for (const name of ['cpu', 'cuda'] as const) {
    providers.push(await tryProvider(name).catch((error: unknown) => ({ name, ...explain(error) })));
  }
  return providers;
}

/** On the CPU, and then on the provider in the settings if that is another. */
async function tryOnProviders(
  model: LocatedModel,
  settings: EngineSettings,
  signal?: AbortSignal,
): Promise<ModelRunDiagnosis[]> {
  const onCpu = await tryModel(model, { ...settings, provider: 'cpu' }, signal).catch(explain);
  const runs: ModelRunDiagnosis[] = [
    { provider: 'cpu', ...('problem' in onCpu ? onCpu : { segment_seconds: onCpu.seconds }) },
  ];
  if (settings.provider === 'cpu' || model.manifest.architecture === 'rnnoise') return runs;
  const onGpu = await tryModel(model, settings, signal).catch(explain);
  if ('problem' in onGpu) return [...runs, { provider: 'cuda', ...onGpu }];
  const agreement = 'problem' in onCpu ? { problem: NO_REFERENCE } : judge(compareSamples(onCpu.stems, onGpu.stems));
  return [...runs, { provider: 'cuda', segment_seconds: onGpu.seconds, cpu_nodes: onGpu.cpuNodes, ...agreement }];
}

async function diagnoseModels(
  models: LocatedModel[],
  settings: EngineSettings,
  providers: ProviderDiagnosis[],
  signal?: AbortSignal,
): Promise<ModelDiagnosis[]> {
  const triesGpu = settings.provider === 'cuda' || providers.some(({ name, model }) => name === 'cuda' && model);
  const diagnoses: ModelDiagnosis[] = [];
  for (const model of models) {
    const { id, architecture, licence, commercial_use } = model.manifest;
    const damage = await verifyModel(model).then(() => undefined, explain);
    const runs = damage
      ? []
      : await tryOnProviders(model, { ...settings, provider: triesGpu ? 'cuda' : 'cpu' }, signal);
    const { problem } = damage ?? runs.find(({ provider }) => provider === settings.provider) ?? runs[0]!;
    const stems = offeredStems(model.manifest);
    const about = { id, architecture, stems, licence, commercial_use, bundled: model.bundled };
    diagnoses.push({ ...about, runs, ...(problem !== undefined && { problem }) });
  }
  return diagnoses;
}

/** Separates a test signal on every provider through the production path, and runs every model once. */
export async function diagnose(settings: SeparatorSettings, signal?: AbortSignal): Promise<Diagnosis> {
  const complete = completeSettings(settings);
  const { threads, cacheDirectory, modelDirectory } = complete;
  const ffmpeg = await locateFfmpeg({ allowLegacy: true }).catch(explain);
  const located = await locateModels(modelDirectory).catch(explain);
  const manifests = 'problem' in located ? [] : located.map(({ manifest }) => manifest);
  const providers =
    'problem' in ffmpeg || manifests.length === 0 ? [] : await tryProviders(settings, manifests, signal);
  const models = 'problem' in located ? located : await diagnoseModels(located, complete, providers, signal);
  const intact = !('problem' in models) && models.every(({ problem }) => problem === undefined);
  return {
    ok: intact && providers.some(({ name, problem }) => name === settings.provider && problem === undefined),
    ffmpeg,
    onnxruntime: onnxruntimeVersion(),
    threads,
    cache_directory: cacheDirectory,
    model_directory: modelDirectory,
    models,
    providers,
  };
}
