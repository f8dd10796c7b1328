import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs `step` unless `stampPath` records that it already ran on these exact input files. */
export async function unlessCurrent(stampPath, inputPaths, step) {
  const hash = createHash('sha256');
  for (const path of inputPaths) hash.update(path).update(readFileSync(join(root, path)));
  const digest = hash.digest('hex');
  const stamp = join(root, stampPath);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  await step();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, digest);
}
