import { type ModelManifest, offeredStems, publishedScore, type StemName } from '#domain';
import { locateModels } from '../models/installed-models.ts';
import type { Catalogue } from './catalogue.ts';
import { canPull } from './pull-model.ts';

/** `available` can be pulled. `manual` has no pinned download, so its files must be brought to `models add`. */
export type ModelStatus = 'bundled' | 'installed' | 'available' | 'manual' | 'unsupported';

export type ListedModel = Pick<ModelManifest, 'id' | 'name' | 'stems' | 'licence' | 'commercial_use' | 'scores'> &
  Partial<Pick<ModelManifest, 'architecture' | 'aliases' | 'relative_cost' | 'run_with_real_weights' | 'notes'>> & {
    status: ModelStatus;
    size_bytes: number | null;
  };

function listed(manifest: ModelManifest, status: ModelStatus): ListedModel {
  const { id, name, aliases, architecture, files, licence, commercial_use, scores, relative_cost, notes } = manifest;
  const size = files.reduce((sum, { size_bytes = NaN }) => sum + size_bytes, 0);
  return {
    ...{ id, name, status, aliases, architecture, stems: offeredStems(manifest), licence, commercial_use, scores },
    ...{ relative_cost, size_bytes: size || null, run_with_real_weights: manifest.run_with_real_weights, notes },
  };
}

/** What is installed, then the rest of the catalogue. */
export async function listModels(catalogue: Catalogue, modelDirectory: string): Promise<ListedModel[]> {
  const located = await locateModels(modelDirectory);
  const others = catalogue.models.filter(({ id }) => !located.some(({ manifest }) => manifest.id === id));
  return [
    ...located.map(({ manifest, bundled }) => listed(manifest, bundled ? 'bundled' : 'installed')),
    ...others.map((manifest) => listed(manifest, canPull(manifest) ? 'available' : 'manual')),
    ...catalogue.unsupported.map(({ reason, ...entry }): ListedModel => ({
      ...entry,
      stems: offeredStems(entry),
      status: 'unsupported',
      size_bytes: null,
      notes: reason,
    })),
  ];
}

/** The best first, and those with no published score last. */
export function sortByScore(models: ListedModel[], stem: StemName): ListedModel[] {
  // As in the picker: few sources score the instrumental, and it is as good as the vocals that it leaves.
  const scoreOf = (model: ListedModel): number =>
    publishedScore(model, stem === 'instrumental' ? 'vocals' : stem) ?? -1e3;
  return models.toSorted((first, second) => scoreOf(second) - scoreOf(first));
}
