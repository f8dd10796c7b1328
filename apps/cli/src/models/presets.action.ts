import { ENSEMBLE_PRESETS, installedModels, planSeparation, separationOptionsSchema, StemhouseError } from '#audio';
import { reportFailure } from '../each-input.ts';
import { EXIT } from '../exit-codes.ts';
import { printable } from '../progress-bar.ts';
import { textTable } from '../text-table.ts';
import { modelDirectoryOf } from './model-places.ts';
import type { ModelsFlags } from './models.command.ts';

interface ListedPreset {
  name: string;
  algorithm: string;
  summary: string;
  /** Those that it would combine for vocals and instrumental. */
  models: string[];
  /** Why the installed models will not do. */
  unavailable: string | null;
}

async function listPresets(modelDirectory: string): Promise<ListedPreset[]> {
  const installed = await installedModels(modelDirectory);
  return Object.entries(ENSEMBLE_PRESETS).map(([name, { algorithm, summary }]) => {
    try {
      const { models } = planSeparation(
        separationOptionsSchema.parse({ stems: 2, ensemble: { preset: name } }),
        installed,
      );
      return { name, algorithm, summary, models: models.map(({ id }) => id), unavailable: null };
    } catch (error) {
      if (!(error instanceof StemhouseError)) throw error;
      return { name, algorithm, summary, models: [], unavailable: error.message };
    }
  });
}

function printTable(presets: ListedPreset[]): void {
  const reasons = [...new Set(presets.flatMap(({ unavailable }) => unavailable ?? []))];
  const rows = presets.map(({ name, algorithm, summary, models, unavailable }) => [
    name,
    algorithm,
    summary,
    unavailable === null ? models.join(', ') : `none [${reasons.indexOf(unavailable) + 1}]`,
  ]);
  console.log(textTable([['preset', 'algorithm', 'gives', 'models for 2 stems'], ...rows], () => false));
  console.log('\nUse one with `stemhouse separate --stems 2 --ensemble-preset NAME`.');
  for (const [index, reason] of reasons.entries()) console.log(printable(`[${index + 1}] ${reason}`));
}

/** Returns the exit code. */
export async function runPresets(flags: ModelsFlags): Promise<number> {
  const modelDirectory = modelDirectoryOf(flags);
  try {
    const presets = await listPresets(modelDirectory);
    if (flags.json) for (const preset of presets) console.log(JSON.stringify(preset));
    else printTable(presets);
    return EXIT.ok;
  } catch (error) {
    reportFailure(modelDirectory, error, flags.json ?? false);
    return EXIT.failed;
  }
}
