// A worker thread that owns a session for each warm graph and takes one segment at a time from samples to stems.
import { parentPort, workerData } from 'node:worker_threads';
import { channelsOf } from '../backends/backend.ts';
import { type AudioBlock, frameCount, sumOfSquares } from '../dsp/audio-block.ts';
import { createResidualSharer, type ResidualSharer } from '../dsp/share-residual.ts';
import type { LaneFailure, LaneModel, LaneReply, LaneRequest, LaneSettings, SegmentRequest } from './lane-messages.ts';
import { ContractError, type RunLog } from './network.ts';
import { type OpenModel, openModel } from './open-model.ts';
import { sessionOptions } from './session-options.ts';
import { withinRange } from './within-range.ts';

type HeldModel = LaneModel & OpenModel & { residualSharer?: ResidualSharer };

const settings = workerData as LaneSettings;
const held = new Map<string, HeldModel>();
const log: RunLog = { milliseconds: 0, outputs: [] };

function describeFailure(error: unknown, id: string, stage: 'loading' | 'running'): LaneFailure {
  const detail = String(error);
  if (error instanceof ContractError) {
    return { code: 'model_unavailable', message: `Model ${id} does not match its manifest: ${error.message}.`, detail };
  }
  if (stage === 'running') return { code: 'inference_crashed', message: `Model ${id} failed on a segment.`, detail };
  if (settings.provider === 'cuda' && /cuda|provider|backend/i.test(detail.replaceAll(/\S*\.onnx/g, ''))) {
    const message =
      "The cuda provider cannot be used. It needs an NVIDIA GPU, CUDA, cuDNN and onnxruntime's CUDA libraries.";
    return { code: 'provider_unavailable', message, detail };
  }
  return { code: 'model_unavailable', message: `onnxruntime cannot load model ${id}.`, detail };
}

async function hold(models: LaneModel[]): Promise<LaneReply> {
  for (const [id, model] of held) {
    if (models.some(({ key }) => key === model.key)) continue;
    held.delete(id);
    await model.release();
  }
  for (const model of models) {
    const { manifest } = model;
    if (held.has(manifest.id)) continue;
    try {
      held.set(manifest.id, { ...model, ...(await openModel(model, sessionOptions(manifest, settings), log)) });
    } catch (error) {
      return { failure: describeFailure(error, manifest.id, 'loading') };
    }
  }
  return {};
}

async function stemsWithResidual(model: HeldModel, { segment, order }: SegmentRequest): Promise<AudioBlock> {
  const everyStem = await model.backend(segment, { ...order, stems: [...model.manifest.stems.keys()] });
  model.residualSharer ??= await createResidualSharer(frameCount(segment));
  model.residualSharer(segment, everyStem);
  return channelsOf(order.stems).map((channel) => everyStem[channel]!);
}

async function separate(request: SegmentRequest): Promise<LaneReply> {
  const { modelId, segment, order } = request;
  const startedAt = performance.now();
  Object.assign(log, { firstStartedAt: undefined, milliseconds: 0 });
  try {
    const model = held.get(modelId)!;
    const stems = await withinRange(segment, order, () =>
      request.shareResidual ? stemsWithResidual(model, request) : model.backend(segment, order),
    );
    if (!stems.every((samples) => Number.isFinite(sumOfSquares(samples)))) {
      const message = `Model ${modelId} produced values that are not finite.`;
      return { failure: { code: 'invalid_model_output', message, detail: '' } };
    }
    const stftSeconds = (log.firstStartedAt! - startedAt) / 1000;
    const inferenceSeconds = log.milliseconds / 1000;
    const inverseSeconds = (performance.now() - startedAt) / 1000 - stftSeconds - inferenceSeconds;
    return { result: { stems, stftSeconds, inferenceSeconds, inverseSeconds } };
  } catch (error) {
    return { failure: describeFailure(error, modelId, 'running') };
  } finally {
    // Frees tens of megabytes now instead of at some later collection.
    for (const { buffer } of log.outputs.splice(0)) (buffer as ArrayBuffer).transfer(0);
  }
}

parentPort!.on('message', (request: LaneRequest) => {
  void ('hold' in request ? hold(request.hold) : separate(request)).then((reply) =>
    parentPort!.postMessage(reply, 'result' in reply ? reply.result?.stems.map(({ buffer }) => buffer) : []),
  );
});
