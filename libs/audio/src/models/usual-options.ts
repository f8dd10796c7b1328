import {
  isolatableSounds,
  type ModelManifest,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
} from '#domain';

/** What a text-queried model is asked for when it is only tried out. */
export const TRIAL_QUERY = 'a dog barking';

/** The commonest job that these models can do: what a worker warms up for, and what `doctor` tries. */
export function usualOptions(installed: ModelManifest[]): SeparationOptions {
  const sounds = isolatableSounds(installed);
  if (sounds.includes('other')) return separationOptionsSchema.parse({ stems: 4 });
  if (sounds.includes('vocals')) return separationOptionsSchema.parse({ stems: 2 });
  // A graph shows whether the provider works, which RNNoise does not.
  const graphs = installed.filter(({ architecture }) => architecture !== 'rnnoise');
  const model = graphs.find(({ input }) => input === undefined) ?? graphs[0] ?? installed[0];
  if (!model) throw new StemhouseError('model_unavailable', 'No model is installed.');
  const [stem] = model.stems;
  const wanted = stem === 'target' ? { description: TRIAL_QUERY } : { single_stem: stem };
  return separationOptionsSchema.parse({ model: model.id, ...wanted });
}
