import type { ModelManifest } from '#domain';
import type { LaneModel, Provider } from './lane-messages.ts';

/** Sessions keep their arenas, hundreds of megabytes each, so few stay beyond those that the job needs. */
const MAX_WARM_MODELS = 2;

/**
 * A RoFormer's weights and attention matrices take gigabytes, and every session has its own. On a GPU a second session
 * would gain little, since the transforms that it could do meanwhile are a small part of such a model's time.
 */
export function needsOneLane({ architecture }: ModelManifest, provider: Provider): boolean {
  return provider === 'cuda' && architecture === 'roformer';
}

/**
 * The models that the lanes hold for the next job, the most recently used first. A model is held in one form only, so
 * another graph of it takes the place of the last. One that is too large for two lanes never idles beside another such.
 */
export function nextWarmSet<Model extends Pick<LaneModel, 'manifest' | 'oneLane'>>(
  warm: Model[],
  needed: Model[],
): Model[] {
  const displaces = (model: Model, idle: Model): boolean =>
    model.manifest.id === idle.manifest.id || (model.oneLane && idle.oneLane);
  const others = warm.filter((idle) => !needed.some((model) => displaces(model, idle)));
  return [...needed, ...others].slice(0, Math.max(needed.length, MAX_WARM_MODELS));
}
