// Rewrites one model and exits, which returns the few hundred megabytes that this takes.
import { createHash } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { RewriteOrder } from './graph-cache.ts';
import { rewriteHtdemucs } from './htdemucs/rewrite-htdemucs.ts';

async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const unfinished = `${path}.${crypto.randomUUID()}.part`;
  try {
    await writeFile(unfinished, content);
    await rename(unfinished, path);
  } finally {
    await rm(unfinished, { force: true });
  }
}

const { modelPath, target, graphPath, digestPath } = JSON.parse(process.argv[2]!) as RewriteOrder;
await mkdir(dirname(graphPath), { recursive: true, mode: 0o700 });
const graph = rewriteHtdemucs(await readFile(modelPath), target);
// Rewriting is deterministic, so processes that race here write the same bytes.
await writeAtomically(graphPath, graph);
await writeAtomically(digestPath, createHash('sha256').update(graph).digest('hex'));
