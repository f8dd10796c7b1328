import { type ListedModel, listModels, publishedScore, sortByScore, STEM_NAMES, StemhouseError } from '#audio';
import { reportFailure } from '../each-input.ts';
import { EXIT } from '../exit-codes.ts';
import { printable } from '../progress-bar.ts';
import { textTable } from '../text-table.ts';
import { catalogueOf, modelDirectoryOf } from './model-places.ts';
import type { ListFlags } from './models.command.ts';

const SCORED_STEMS = ['vocals', 'drums', 'bass', 'other'] as const;

function describeStems({ stems }: ListedModel): string {
  return stems.includes('target') ? 'any, by description' : stems.filter((stem) => stem !== 'instrumental').join(' ');
}

function printTable(models: ListedModel[]): void {
  const sources = [...new Set(models.flatMap(({ scores }) => scores[0]?.source ?? []))];
  const rows = models.map((model) => [
    model.id,
    model.status,
    model.size_bytes === null ? '' : String(Math.ceil(model.size_bytes / 1e6)),
    ...SCORED_STEMS.map((stem) => publishedScore(model, stem)?.toFixed(2) ?? ''),
    model.scores[0] ? `[${sources.indexOf(model.scores[0].source) + 1}]` : '',
    model.commercial_use ? 'yes' : 'no grant',
    describeStems(model),
  ]);
  const header = ['model', 'status', 'MB', ...SCORED_STEMS, '', 'commercial', 'stems'];
  console.log(textTable([header, ...rows], (column) => column >= 2 && column <= 2 + SCORED_STEMS.length));
  if (sources.length > 0) console.log('\nPublished SDR in dB. Figures from different sources cannot be compared.');
  for (const [index, source] of sources.entries()) console.log(printable(`[${index + 1}] ${source}`));
}

/** Returns the exit code. */
export async function runList(flags: ListFlags): Promise<number> {
  const modelDirectory = modelDirectoryOf(flags);
  let models: ListedModel[];
  try {
    models = await listModels(await catalogueOf(flags), modelDirectory);
  } catch (error) {
    if (!(error instanceof StemhouseError)) throw error;
    reportFailure(modelDirectory, error, flags.json ?? false);
    return EXIT.failed;
  }
  const known = new Set([...STEM_NAMES.filter((name) => name !== 'residual'), ...models.flatMap(({ stems }) => stems)]);
  const [stem, sort] = [flags.stem?.toLowerCase(), flags.sort?.toLowerCase()];
  if ([stem, sort].some((name) => name !== undefined && !known.has(name))) {
    console.error(`error: --stem and --sort take one of: ${[...known].join(', ')}`);
    return EXIT.usage;
  }

  models = models.filter(
    ({ status, stems, commercial_use }) =>
      (!stem || stems.includes(stem)) &&
      (!flags.installed || status === 'bundled' || status === 'installed') &&
      (!flags.commercial || commercial_use) &&
      (flags.all === true || status !== 'unsupported'),
  );
  const order = sort ?? stem;
  if (order) models = sortByScore(models, order);

  if (flags.json) for (const model of models) console.log(JSON.stringify(model));
  else if (models.length > 0) printTable(models);
  else console.error('No model matches.');
  return EXIT.ok;
}
