import { stat } from 'node:fs/promises';
import {
  assertOptionsFit,
  type ModelManifest,
  modelsOfPlan,
  planSeparation,
  type SeparationPlan,
  StemhouseError,
} from '#domain';
import { locateFfmpeg } from '../ffmpeg/locate-ffmpeg.ts';
import { isRewritten } from '../graph/graph-target.ts';
import { ModelHost, type NeededModel } from '../inference/model-host.ts';
import { RightOfWay } from '../inference/right-of-way.ts';
import { probeMedia } from '../input/probe-media.ts';
import { readTags } from '../input/read-tags.ts';
import { type LocatedModel, locateModels, standardModelDirectory } from '../models/installed-models.ts';
import { usualOptions } from '../models/usual-options.ts';
import { verifyModel } from '../models/verify-model.ts';
import { TrackMeter } from '../repair/track-meter.ts';
import { profileOf } from '../repair/track-profile.ts';
import type { EngineJob, EngineSettings } from './engine-messages.ts';
import { runSeparation } from './run-separation.ts';
import type { GrowingPreview, SeparationResult, WarmUpResult } from './separation-types.ts';

const manifestsOf = (models: LocatedModel[]): ModelManifest[] => models.map(({ manifest }) => manifest);

/** Those of a plan's models that run in the lanes. */
function graphModels(plan: SeparationPlan, installed: LocatedModel[]): NeededModel[] {
  return modelsOfPlan(plan, manifestsOf(installed)).flatMap((manifest, index) => {
    if (manifest.architecture === 'rnnoise') return [];
    return [{ ...installed.find((model) => model.manifest === manifest)!, manifest, stems: plan.models[index]!.stems }];
  });
}

/** What lives in the inference process between jobs: the verified models and their sessions. */
export class Engine {
  readonly #settings: EngineSettings;
  readonly #host: ModelHost;
  readonly #rightOfWay: RightOfWay;

  constructor(settings: EngineSettings) {
    this.#settings = settings;
    this.#host = new ModelHost(settings);
    this.#rightOfWay = new RightOfWay(this.#host);
  }

  async warmUp(): Promise<WarmUpResult> {
    const installed = await this.#installed();
    const manifests = manifestsOf(installed);
    const options = usualOptions(manifests);
    const usual = graphModels(planSeparation(options, manifests), installed);
    const onCpu = this.#settings.provider === 'cpu';
    await this.#host.load(usual, options.quality);
    // On the CPU, weights that we ship and have just verified hold no surprise that is worth seconds of every start.
    for (const model of usual.filter(({ bundled, manifest }) => !(bundled && onCpu && isRewritten(manifest)))) {
      await this.#host.tryOut(model);
    }
    for (const model of installed) {
      const loadedWhole =
        model.manifest.files.length === 1 && usual.some(({ manifest }) => manifest === model.manifest);
      if (!loadedWhole) await verifyModel(model);
    }
    return { provider: this.#settings.provider, models: manifests.map(({ id }) => id), manifests };
  }

  async separate(
    job: EngineJob,
    signal: AbortSignal,
    onProgress: (fraction: number) => void,
    onPreviews?: (growing: GrowingPreview[]) => void,
  ): Promise<SeparationResult> {
    const startedAt = performance.now();
    const installed = await this.#installed();
    const plan = job.plan ?? planSeparation(job.options, manifestsOf(installed));
    const graphs = graphModels(plan, installed);
    // The models load while the file is probed, but a bad file is refused without waiting for them.
    using host = this.#rightOfWay[job.overtakes ? 'overtaking' : 'yielding'](() =>
      this.#host.load(graphs, job.options.quality),
    );
    host.loaded.catch(() => undefined);
    let meter: TrackMeter | undefined;
    const media = await probeMedia(job.inputPath, {
      maxDurationSeconds: job.maxDurationSeconds,
      selection: job.options,
      listen(sampleRate) {
        meter = new TrackMeter(sampleRate);
        return meter.push.bind(meter);
      },
      signal,
    });
    assertOptionsFit(job.options, media);
    const tags = await readTags(job.inputPath, media, signal);
    await host.loaded;
    const startSeconds = (performance.now() - startedAt) / 1000;

    const { timings, ...outcome } = await runSeparation({
      ...job,
      plan,
      manifests: modelsOfPlan(plan, manifestsOf(installed)),
      media,
      profile: profileOf(meter!.finish()),
      tags,
      host,
      signal,
      onProgress,
      onPreviews,
    });
    const { legacy } = await locateFfmpeg({ allowLegacy: true });
    const totalSeconds = (performance.now() - startedAt) / 1000;
    return {
      ...outcome,
      // RNNoise is not an ONNX graph, and runs on the CPU whatever the provider.
      provider: graphs.length > 0 ? this.#settings.provider : 'cpu',
      legacyFfmpeg: legacy,
      timings: { startSeconds, ...timings, totalSeconds },
    };
  }

  /** Read for each job, so that a model added meanwhile is found. */
  async #installed(): Promise<LocatedModel[]> {
    const { modelDirectory } = this.#settings;
    // A mistyped folder must not quietly leave the job to the bundled models.
    if (modelDirectory !== standardModelDirectory() && !(await stat(modelDirectory).catch(() => null))?.isDirectory()) {
      throw new StemhouseError('model_unavailable', 'The models folder does not exist.');
    }
    return locateModels(modelDirectory);
  }
}
