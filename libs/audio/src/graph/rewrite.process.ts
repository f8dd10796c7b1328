// Rewrites one model and exits, which returns the few hundred megabytes that this takes.
import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { RewriteOrder } from './graph-cache.ts';
import { rewriteHtdemucs } from './htdemucs/rewrite-htdemucs.ts';
import { shortcutsFor } from './htdemucs/shortcuts.ts';

const MAX_AGE_MS = 30 * 24 * 3_600_000;

async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const unfinished = `${path}.${crypto.randomUUID()}.part`;
  try {
    await writeFile(unfinished, content);
    await rename(unfinished, path);
  } finally {
    await rm(unfinished, { force: true });
  }
}

/** Every upgrade leaves graphs behind. One that is removed while still wanted is simply written again. */
async function removeOldFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    const file = await stat(path).catch(() => undefined);
    if (file && Date.now() - file.mtimeMs > MAX_AGE_MS) await rm(path, { force: true });
  }
}

const { modelPath, modelSha256, target, graphPath, weightsPath, digestPath } = JSON.parse(
  process.argv[2]!,
) as RewriteOrder;
await mkdir(dirname(graphPath), { recursive: true });
await removeOldFiles(dirname(graphPath));
const shortcuts = shortcutsFor(modelSha256, target);
const { graph, weights } = rewriteHtdemucs(await readFile(modelPath), target, shortcuts, basename(weightsPath));
// Rewriting is deterministic, so processes that race here write the same bytes.
await writeAtomically(graphPath, graph);
await writeAtomically(weightsPath, weights);
const digests = [graph, weights].map((content) => createHash('sha256').update(content).digest('hex'));
await writeAtomically(digestPath, digests.join('\n'));
