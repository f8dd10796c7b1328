import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { STEM_FILE } from '#audio/separation';
import { folderNameOf } from './destinations.ts';
import { findInputs, type FoundFile, type Input, type Search } from './find-inputs.ts';
import { Receipts } from './receipts.ts';

/** For results that no receipt tells of: older ones, or those of a run whose cache is gone. */
async function looksLikeResult(folder: string, name: string, signal: AbortSignal): Promise<boolean> {
  const { isStemFile, PACK_FILES } = await import('#audio');
  if ([PACK_FILES.manifest, PACK_FILES.midi].every((file) => existsSync(join(folder, file)))) return true;
  return dirname(name) === '.' && (name.endsWith(`.${STEM_FILE}`) || isStemFile(join(folder, name), signal));
}

/** Searches like `findInputs`, but where the output folder is searched too, earlier results are not taken for inputs. */
export async function findNewInputs(paths: string[], outputFolder: string, signal: AbortSignal): Promise<Search> {
  const { inputs, passedOver } = await findInputs(paths, outputFolder);
  const realOutputFolder = await realpath(outputFolder).catch(() => undefined);
  if (realOutputFolder === undefined) return { inputs, passedOver };
  const byFolderName = Map.groupBy(inputs, ({ path }) => folderNameOf(path, 1));

  const isResult = async ({ path, realPath, depth }: FoundFile): Promise<boolean> => {
    const [folderName = '', ...inside] = relative(realOutputFolder, realPath).split(sep);
    if (depth === 0 || folderName === '..' || inside.length === 0) return false;
    const [folder, name] = [join(outputFolder, folderName), inside.join(sep)];
    const hasSource = [folderName, folderName.replace(/ \(\d+\)$/, '')].some((candidate) =>
      byFolderName.get(candidate)?.some((source) => source.path !== path),
    );
    // Someone who names a folder of stems without their song means to separate them further.
    if (depth <= inside.length && !hasSource) return false;
    return (await (await Receipts.of(folder)).wrote(name)) || (hasSource && looksLikeResult(folder, name, signal));
  };

  const fresh: Input[] = [];
  for (const input of inputs) {
    if ('realPath' in input && (await isResult(input))) passedOver.results.push(input.path);
    else fresh.push(input);
  }
  return { inputs: fresh, passedOver };
}
