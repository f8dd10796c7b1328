import { assertOptionsFit, type Quality } from '#domain';
import { locateFfmpeg } from '../ffmpeg/locate-ffmpeg.ts';
import { cachedGraph } from '../graph/graph-cache.ts';
import { chooseTarget } from '../graph/graph-target.ts';
import { LanePool } from '../inference/lane-pool.ts';
import { probeMedia } from '../input/probe-media.ts';
import { readTags } from '../input/read-tags.ts';
import { loadManifest, type ModelManifest } from '../models/model-manifest.ts';
import { verifyModel } from '../models/verify-model.ts';
import type { EngineJob, EngineSettings } from './engine-messages.ts';
import { runSeparation } from './run-separation.ts';
import type { SeparationResult, WarmUpResult } from './separation-types.ts';
import { availableStems, planStems } from './stem-recipe.ts';

/** What lives in the inference process between jobs: the verified model and its sessions. */
export class Engine {
  readonly #settings: EngineSettings;
  #model: { manifest: ModelManifest; lanes: LanePool } | undefined;
  #graph: { key: string; loaded: Promise<string> } | undefined;

  constructor(settings: EngineSettings) {
    this.#settings = settings;
  }

  async warmUp(): Promise<WarmUpResult> {
    const { manifest, lanes } = await this.#openModel();
    await this.#loadGraph(manifest, lanes, 'balanced');
    return { provider: this.#settings.provider, models: [manifest.id], stems: availableStems(manifest) };
  }

  async separate(
    job: EngineJob,
    signal: AbortSignal,
    onProgress: (fraction: number) => void,
  ): Promise<SeparationResult> {
    const startedAt = performance.now();
    const { manifest, lanes } = await this.#openModel();
    const recipe = planStems(job.options, manifest);
    // The model loads while the file is probed, but a bad file is refused without waiting for it.
    const loading = this.#loadGraph(manifest, lanes, job.options.quality);
    const media = await probeMedia(job.inputPath, { maxDurationSeconds: job.maxDurationSeconds, signal });
    assertOptionsFit(job.options, media);
    const tags = await readTags(job.inputPath, media, signal);
    const graphPath = await loading;
    const startSeconds = (performance.now() - startedAt) / 1000;

    const shareResidual = job.options.quality === 'best';
    const { timings, ...outcome } = await runSeparation({
      ...job,
      media,
      tags,
      manifest,
      recipe,
      lanes: lanes.size,
      runSegment: (segment) => lanes.run({ graphPath, segment, stems: recipe.modelStems, shareResidual }, signal),
      signal,
      onProgress,
    });
    const { legacy } = await locateFfmpeg({ allowLegacy: true });
    const totalSeconds = (performance.now() - startedAt) / 1000;
    return {
      ...outcome,
      provider: this.#settings.provider,
      legacyFfmpeg: legacy,
      timings: { startSeconds, ...timings, totalSeconds },
    };
  }

  async #openModel(): Promise<{ manifest: ModelManifest; lanes: LanePool }> {
    const { modelDirectory, provider, threads } = this.#settings;
    if (!this.#model) {
      const manifest = await loadManifest(modelDirectory);
      this.#model = { manifest, lanes: new LanePool({ manifest, provider, threads }) };
    }
    return this.#model;
  }

  /** Resolves to the graph's path once the weights are verified and every lane holds it. */
  #loadGraph(manifest: ModelManifest, lanes: LanePool, quality: Quality): Promise<string> {
    const target = chooseTarget(this.#settings.provider, quality);
    const key = JSON.stringify(manifest.rewrite ? target : null);
    if (this.#graph?.key === key) return this.#graph.loaded;

    const load = async (): Promise<string> => {
      const graphPath = await cachedGraph(manifest, target, this.#settings);
      // A cached graph has been checked already, so the lanes can load it while the weights behind it are.
      if (!manifest.rewrite) await verifyModel(manifest);
      await Promise.all([lanes.load(graphPath), manifest.rewrite && verifyModel(manifest)]);
      return graphPath;
    };
    const graph = { key, loaded: load() };
    this.#graph = graph;
    graph.loaded.catch(() => {
      if (this.#graph === graph) this.#graph = undefined;
    });
    return graph.loaded;
  }
}
