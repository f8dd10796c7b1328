import { resolve } from 'node:path';
import { type Catalogue, defaultModelDirectory, loadCatalogue } from '#audio';
import type { ModelsFlags } from './models.command.ts';

/** An empty flag or variable counts as not given. */
export const modelDirectoryOf = ({ modelDir }: ModelsFlags): string =>
  modelDir ? resolve(modelDir) : defaultModelDirectory();

export const catalogueOf = ({ catalogue = process.env.STEMHOUSE_CATALOGUE }: ModelsFlags): Promise<Catalogue> =>
  loadCatalogue(catalogue === '' ? undefined : catalogue);
