import { findModel, installedModels, type SeparationOptions } from '#audio/separation';
import { debug } from '../debug.ts';
import { reportFailure } from '../each-input.ts';
import { printable } from '../progress-bar.ts';
import type { ModelsFlags } from './models.command.ts';

async function offer(names: string[], flags: ModelsFlags, signal: AbortSignal): Promise<void> {
  const { canPull } = await import('#audio');
  const { Questions } = await import('../export/questions.ts');
  const { pullWithNotice } = await import('./install.action.ts');
  const { catalogueOf } = await import('./model-places.ts');
  const { models } = await catalogueOf(flags);
  using questions = new Questions(signal);
  for (const entry of new Set(names.flatMap((name) => findModel(models, name) ?? []))) {
    const { id, files, licence, commercial_use } = entry;
    if (!canPull(entry)) continue;
    if (!process.stdin.isTTY || !process.stderr.isTTY) {
      console.error(printable(`Model ${id} is in the catalogue. \`stemhouse models pull ${id}\` installs it.`));
      continue;
    }
    const bytes = files.reduce((sum, { size_bytes = NaN }) => sum + size_bytes, 0);
    const terms = [bytes ? `${Math.ceil(bytes / 1e6)} MB` : [], licence, commercial_use ? [] : 'no commercial use'];
    const question = `Model ${id} (${terms.flat().join(', ')}) is not installed. Download it?`;
    if ((await questions.choose(question, ['no', 'yes'])) === 'no') return;
    try {
      await pullWithNotice(id, flags, signal);
    } catch (error) {
      if (!signal.aborted) reportFailure(id, error, false);
      return;
    }
  }
}

/**
 * On a terminal, offers to pull each catalogue model that the options name and that is not installed. Elsewhere it only says
 * how. Whatever is still missing afterwards is refused by the separation itself, with its usual error.
 */
export async function offerToPull(
  options: SeparationOptions,
  modelDir: string | undefined,
  signal: AbortSignal,
): Promise<void> {
  const names = options.model === undefined ? (options.ensemble?.models ?? []) : [options.model];
  if (names.length === 0) return;
  try {
    const installed = await installedModels(modelDir);
    const missing = names.filter((name) => !findModel(installed, name));
    if (missing.length > 0) await offer(missing, { modelDir }, signal);
  } catch (error) {
    debug('no offer to pull', error);
  }
}
