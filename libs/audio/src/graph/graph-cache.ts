import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type ModelFile, StemhouseError } from '#domain';
import { builtFile } from '../built-file.ts';
import type { Provider } from '../inference/lane-messages.ts';
import { onnxruntimeVersion } from '../inference/runtime-version.ts';
import type { LocatedModel } from '../models/installed-models.ts';
import { sha256OfFile, verifyModel } from '../models/verify-model.ts';
import { childEnvironment } from '../processes/child-environment.ts';
import { timedStep } from '../processes/progress.ts';
import type { GraphTarget } from './graph-target.ts';

export interface RewriteOrder {
  modelPath: string;
  modelSha256: string | undefined;
  target: GraphTarget;
  graphPath: string;
  weightsPath: string;
  digestPath: string;
}

/** The rewriter's own code is part of the key, so no change to it can meet a stale graph. */
async function cacheKey(file: ModelFile, target: GraphTarget): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify([file.sha256, onnxruntimeVersion(), target]));
  const folder = builtFile('graph');
  const files = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith('.js')).sort();
  for (const name of files) hash.update(await readFile(join(folder, name)));
  return hash.digest('hex').slice(0, 24);
}

async function isIntact({ graphPath, weightsPath, digestPath }: RewriteOrder): Promise<boolean> {
  return Promise.all([sha256OfFile(graphPath), sha256OfFile(weightsPath), readFile(digestPath, 'utf8')]).then(
    ([graph, weights, recorded]) => `${graph}\n${weights}` === recorded,
    () => false,
  );
}

/** The path of a model's rewritten graph for this target. It is written on first use, and again if it is damaged. */
export async function cachedGraph(
  model: LocatedModel,
  file: ModelFile,
  target: GraphTarget,
  { provider, cacheDirectory }: { provider: Provider; cacheDirectory: string },
): Promise<string> {
  const { manifest, directory } = model;
  const base = join(cacheDirectory, 'graphs', `${manifest.id}-${provider}-${await cacheKey(file, target)}`);
  const order: RewriteOrder = {
    modelPath: join(directory, file.name),
    modelSha256: file.sha256,
    target,
    graphPath: `${base}.onnx`,
    weightsPath: `${base}.weights`,
    digestPath: `${base}.sha256`,
  };
  if (await isIntact(order)) return order.graphPath;

  await verifyModel(model, [file]);
  try {
    const command = [builtFile('graph/rewrite.process.js'), JSON.stringify(order)];
    const rewrite = (): Promise<unknown> => promisify(execFile)(process.execPath, command, { env: childEnvironment() });
    await timedStep('rewrite', rewrite, { inChildProcess: true });
  } catch (cause) {
    const reason = /\b(EACCES|EPERM|EROFS|ENOSPC|EDQUOT|ENOTDIR|EEXIST|ENOENT)\b/.exec(String(cause))?.[1];
    const message = reason
      ? `The model cache cannot be written (${reason}). Set STEMHOUSE_CACHE_DIR to a writable folder with 250 MB free.`
      : `Model ${manifest.id} could not be rewritten as HTDemucs.`;
    throw new StemhouseError('model_unavailable', message, { cause });
  }
  return order.graphPath;
}
