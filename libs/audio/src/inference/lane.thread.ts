// A worker thread that owns one session and takes one segment at a time from samples to stems.
import { parentPort, workerData } from 'node:worker_threads';
import { InferenceSession } from 'onnxruntime-node';
import { type AudioBlock, splitSignals, sumOfSquares } from '../dsp/audio-block.ts';
import { createResidualSharer, type ResidualSharer } from '../dsp/share-residual.ts';
import { type Backend, type BackendFactory, MODEL_CHANNELS } from '../models/backend.ts';
import { createDemucsBackend } from '../models/demucs-backend.ts';
import type { ModelManifest } from '../models/model-manifest.ts';
import type { LaneFailure, LaneReply, LaneRequest, LaneSettings } from './lane-messages.ts';
import { sessionOptions } from './session-options.ts';

const BACKENDS: Record<ModelManifest['architecture'], BackendFactory> = { demucs: createDemucsBackend };

const settings = workerData as LaneSettings;
const { manifest, provider } = settings;
let loaded: { graphPath: string; session: InferenceSession; backend: Backend } | undefined;
let residualSharer: ResidualSharer | undefined;

async function load(graphPath: string): Promise<NonNullable<typeof loaded>> {
  if (loaded?.graphPath === graphPath) return loaded;
  await loaded?.session.release();
  loaded = undefined;
  const session = await InferenceSession.create(graphPath, sessionOptions(settings));
  loaded = { graphPath, session, backend: await BACKENDS[manifest.architecture](session, manifest) };
  return loaded;
}

function describeFailure(error: unknown): LaneFailure {
  const detail = String(error);
  if (loaded) return { code: 'inference_crashed', message: `Model ${manifest.id} failed on a segment.`, detail };
  if (provider === 'cuda' && /cuda|provider|backend/i.test(detail.replaceAll(/\S*\.onnx/g, ''))) {
    const message =
      "The cuda provider cannot be used. It needs an NVIDIA GPU, CUDA, cuDNN and onnxruntime's CUDA libraries.";
    return { code: 'provider_unavailable', message, detail };
  }
  return { code: 'model_unavailable', message: `onnxruntime cannot load model ${manifest.id}.`, detail };
}

function isFinite(samples: Float32Array): boolean {
  return Number.isFinite(sumOfSquares(samples));
}

async function stemsWithResidual(
  backend: Backend,
  outputs: InferenceSession.ReturnType,
  segment: AudioBlock,
  stems: number[],
): Promise<AudioBlock> {
  const everyStem = backend.fromOutputs(outputs, [...manifest.stems.keys()]);
  residualSharer ??= await createResidualSharer(manifest.segment_frames);
  residualSharer(segment, everyStem);
  return stems.flatMap((stem) => splitSignals(everyStem, MODEL_CHANNELS)[stem]!);
}

async function answer({ graphPath, segment, stems, shareResidual }: LaneRequest): Promise<LaneReply> {
  const { session, backend } = await load(graphPath);
  if (!segment) return { result: { stems: [], stftSeconds: 0, inferenceSeconds: 0, inverseSeconds: 0 } };

  const startedAt = performance.now();
  const inputs = backend.toInputs(segment);
  const preparedAt = performance.now();
  const outputs = await session.run(inputs);
  const inferredAt = performance.now();
  const separated = shareResidual
    ? await stemsWithResidual(backend, outputs, segment, stems)
    : backend.fromOutputs(outputs, stems);
  // Frees tens of megabytes now instead of at some later collection.
  for (const { data } of Object.values(outputs)) ((data as Float32Array).buffer as ArrayBuffer).transfer(0);
  if (!separated.every(isFinite)) {
    const message = `Model ${manifest.id} produced values that are not finite.`;
    return { failure: { code: 'invalid_model_output', message, detail: '' } };
  }
  return {
    result: {
      stems: separated,
      stftSeconds: (preparedAt - startedAt) / 1000,
      inferenceSeconds: (inferredAt - preparedAt) / 1000,
      inverseSeconds: (performance.now() - inferredAt) / 1000,
    },
  };
}

parentPort!.on('message', (request: LaneRequest) => {
  void answer(request)
    .catch((error: unknown): LaneReply => ({ failure: describeFailure(error) }))
    .then((reply) =>
      parentPort!.postMessage(reply, 'result' in reply ? reply.result.stems.map(({ buffer }) => buffer) : []),
    );
});
