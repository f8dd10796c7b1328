import {
  type Architecture,
  ENSEMBLE_PRESETS,
  hasOwnStems,
  type ModelManifest,
  ownStems,
  publishedScore,
  separationOptionsSchema,
  type StemName,
  stemNames,
} from '#domain';
import type { Fleet } from '../../models/fleet.ts';
import { stemLabel } from './file-naming.ts';
import { stemsOfModel } from './form-to-options.ts';

const FAMILY_NAMES: Partial<Record<Architecture, string>> = {
  demucs: 'Demucs',
  mdx: 'MDX',
  vr: 'VR',
  roformer: 'MDXC',
};

interface ListedModel {
  family: string;
  name: string;
  filename: string;
  stems: { label: string; sdr: number | undefined }[];
  files: string[];
}

function listedModel(manifest: ModelManifest): ListedModel {
  const options = separationOptionsSchema.parse(stemsOfModel(manifest));
  const scoreOf = (stem: StemName): number | undefined =>
    publishedScore(manifest, stem === 'target' ? (options.description as StemName) : stem);
  const names = hasOwnStems(manifest) && options.stems === 4 ? ownStems(manifest) : stemNames(options);
  return {
    family: FAMILY_NAMES[manifest.architecture] ?? manifest.architecture,
    name: manifest.name,
    filename: manifest.aliases.find((alias) => /\.(yaml|onnx|ckpt|pth)$/.test(alias)) ?? manifest.id,
    stems: names.map((stem) => ({ label: stemLabel(stem, options).toLowerCase(), sdr: scoreOf(stem) })),
    files: manifest.files.map(({ name }) => name),
  };
}

/** Without those that need a description, which this protocol cannot carry. */
const listedModels = ({ offered }: Fleet): ListedModel[] =>
  offered.filter(({ stems }) => !stems.includes('target')).map(listedModel);

/** By family, then by display name. */
export function modelsJson(fleet: Fleet): object {
  const describe = ({ filename, stems, files }: ListedModel): object => ({
    filename,
    stems: stems.map(({ label }) => label),
    scores: Object.fromEntries(stems.flatMap(({ label, sdr }) => (sdr === undefined ? [] : [[label, { SDR: sdr }]]))),
    download_files: files,
  });
  const families = [...Map.groupBy(listedModels(fleet), ({ family }) => family)];
  return Object.fromEntries(
    families.map(([family, models]) => {
      // Two models of one name must not hide each other.
      const keyOf = (model: ListedModel): string =>
        models.find(({ name }) => name === model.name) === model ? model.name : `${model.name} (${model.filename})`;
      return [family, Object.fromEntries(models.map((model) => [keyOf(model), describe(model)]))];
    }),
  );
}

/** `order` is `name`, `filename`, or a stem, which keeps the models that have it and puts the best first. */
export function modelsTable(fleet: Fleet, order = 'filename'): string {
  const stemOf = (model: ListedModel): ListedModel['stems'][number] | undefined =>
    model.stems.find(({ label }) => label === order);
  const models =
    order === 'name' || order === 'filename'
      ? listedModels(fleet).sort((a, b) => a[order].localeCompare(b[order]))
      : listedModels(fleet)
          .filter(stemOf)
          .sort((a, b) => (stemOf(b)?.sdr ?? 0) - (stemOf(a)?.sdr ?? 0));
  if (models.length === 0) return 'No models found';

  const heading = ['Model Filename', 'Arch', 'Output Stems (SDR)', 'Friendly Name'];
  const rows = models.map(({ filename, family, stems, name }) => {
    const scored = stems.map(({ label, sdr }) => (sdr === undefined ? label : `${label} (${sdr.toFixed(1)})`));
    return [filename, family, scored.join(', '), name];
  });
  const widths = heading.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const line = (cells: string[]): string => cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  const rule = '-'.repeat(line(heading).length);
  return [rule, line(heading), rule, ...rows.map(line)].map((text) => text.trimEnd()).join('\n');
}

/** The presets that the installed models can serve. */
export function presetsJson(fleet: Fleet): object {
  return Object.fromEntries(
    Object.entries(ENSEMBLE_PRESETS).flatMap(([name, { summary, algorithm }]) => {
      const options = separationOptionsSchema.parse({ stems: 2, ensemble: { preset: name } });
      if (!fleet.canPlan(options)) return [];
      const models = fleet.plan(options).models.map(({ id }) => id);
      return [[name, { name, description: summary, models, algorithm, weights: null }]];
    }),
  );
}
