import type { LaneModel } from './lane-messages.ts';

/** Sessions keep their arenas, hundreds of megabytes each, so few stay beyond those that the job needs. */
const MAX_WARM_MODELS = 2;

/**
 * The models that the lanes hold for the next job, the most recently used first. A model is held in one form only, so
 * another graph of it takes the place of the last.
 */
export function nextWarmSet<Model extends Pick<LaneModel, 'manifest'>>(warm: Model[], needed: Model[]): Model[] {
  const others = warm.filter(({ manifest }) => !needed.some((model) => model.manifest.id === manifest.id));
  return [...needed, ...others].slice(0, Math.max(needed.length, MAX_WARM_MODELS));
}
