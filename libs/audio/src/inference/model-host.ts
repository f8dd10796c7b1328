import { join } from 'node:path';
import { isBag, type Quality, StemhouseError, type StemName } from '#domain';
import { type GraphManifest, isUsable } from '../backends/segment-shape.ts';
import { cachedGraph } from '../graph/graph-cache.ts';
import { chooseTarget, isRewritten } from '../graph/graph-target.ts';
import type { LocatedModel } from '../models/installed-models.ts';
import { verifyModel } from '../models/verify-model.ts';
import type { LaneModel, LaneSettings, SegmentRequest, SegmentResult } from './lane-messages.ts';
import { laneCount, LanePool } from './lane-pool.ts';
import { trialRequest } from './trial-request.ts';
import { needsOneLane, nextWarmSet } from './warm-set.ts';

export interface NeededModel extends LocatedModel {
  manifest: GraphManifest;
  stems: StemName[];
}

export type SegmentHost = Pick<ModelHost, 'lanes' | 'run'>;

type HostSettings = LaneSettings & { cacheDirectory: string };

/** Keeps verified models loaded in the lanes from one job to the next. */
export class ModelHost {
  readonly lanes: number;
  readonly #settings: HostSettings;
  #pool: LanePool | undefined;
  #warm: LaneModel[] = [];
  #lastLoad: Promise<unknown> = Promise.resolve();

  constructor(settings: HostSettings) {
    this.#settings = settings;
    this.lanes = laneCount(settings.threads);
  }

  /** Resolves once the models' files are verified and the lanes hold them. */
  load(models: NeededModel[], quality: Quality): Promise<void> {
    if (models.length === 0) return Promise.resolve();
    // A job whose file was refused leaves its load running.
    const loading = this.#lastLoad.then(() => this.#load(models, quality));
    this.#lastLoad = loading.catch(() => undefined);
    return loading;
  }

  /** For a model of the last `load`. */
  run(request: SegmentRequest, signal: AbortSignal): Promise<SegmentResult> {
    return this.#pool!.run(request, signal);
  }

  /** Runs a segment on each lane of a model of the last `load`. A GPU meets most of its faults only then. */
  async tryOut({ manifest, stems }: NeededModel): Promise<SegmentResult[]> {
    const positions = stems.map((stem) => manifest.stems.indexOf(stem));
    return this.#pool!.runOnEach(await trialRequest(manifest, positions));
  }

  async unload(): Promise<void> {
    this.#warm = [];
    await this.#pool?.hold([]);
  }

  async #load(models: NeededModel[], quality: Quality): Promise<void> {
    // The lanes start while the files are hashed.
    const pool = (this.#pool ??= new LanePool(this.#settings));
    const lateChecks: Promise<void>[] = [];
    const needed: LaneModel[] = [];
    for (const model of models) needed.push(await this.#prepare(model, quality, lateChecks));

    const warm = nextWarmSet(this.#warm, needed);
    // Asking the lanes would mean waiting for another job's segments in every one of them.
    const isHeld = warm.length === this.#warm.length && warm.every((model) => this.#warm.includes(model));
    // Should this fail, nothing that the lanes then hold counts as verified.
    this.#warm = [];
    await Promise.all([isHeld || pool.hold(warm), ...lateChecks]);
    this.#warm = warm;
  }

  async #prepare(model: NeededModel, quality: Quality, lateChecks: Promise<void>[]): Promise<LaneModel> {
    const { manifest, directory, stems } = model;
    if (!isUsable(manifest)) {
      throw new StemhouseError('model_unavailable', `The segments of model ${manifest.id} are too short for its FFT.`);
    }
    const target = chooseTarget(this.#settings.provider, quality);
    const files = manifest.files.filter(({ role }) => !isBag(manifest) || stems.some((stem) => stem === role));
    const key = JSON.stringify([directory, manifest, files, isRewritten(manifest) && target]);
    const held = this.#warm.find((candidate) => candidate.key === key);
    if (held) return held;

    const paths: LaneModel['files'] = [];
    if (isRewritten(manifest)) {
      for (const file of files) {
        paths.push({ role: file.role, path: await cachedGraph(model, file, target, this.#settings) });
      }
      // A cached graph has been checked already, so the lanes can load it while the weights behind it are.
      const check = verifyModel(model, files);
      check.catch(() => undefined);
      lateChecks.push(check);
    } else {
      await verifyModel(model, files);
      paths.push(...files.map(({ role, name }) => ({ role, path: join(directory, name) })));
    }
    return { key, manifest, files: paths, oneLane: needsOneLane(manifest, this.#settings.provider) };
  }
}
