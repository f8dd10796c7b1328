import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import type { ZodType } from 'zod';
import { errorCode, LocalStackError } from './errors.ts';

/** Folders that exist already keep their permissions. */
export async function makePrivateDirectory(path: string): Promise<void> {
  await mkdir(path, { recursive: true, mode: 0o700 });
}

export async function readTextIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export async function readJsonIfPresent<T>(path: string, schema: ZodType<T>): Promise<T | undefined> {
  const text = await readTextIfPresent(path);
  if (text === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(text));
  } catch (cause) {
    throw new LocalStackError(`${path} is damaged. Restore it from a backup, or delete it.`, { cause });
  }
}

/** Only the owner can read the file, and nobody ever sees half of it. */
export async function writePrivateJson(path: string, value: unknown): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await writeFile(draft, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  await rename(draft, path);
}

export async function readOrCreateJson<T>(path: string, schema: ZodType<T>, create: () => T): Promise<T> {
  const kept = await readJsonIfPresent(path, schema);
  if (kept !== undefined) return kept;
  const created = create();
  await writePrivateJson(path, created);
  return created;
}
