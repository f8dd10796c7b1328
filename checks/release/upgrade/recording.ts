// One archive holds a release's data folder, its models folder, and recording.json.
import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Rows, restoreDatabase } from './database-rows.ts';
import type { Holdings } from './fill-service.ts';

export interface Recording {
  recordedAt: number;
  /** Where the webhooks pointed. */
  receiverUrl: string;
  holdings: Holdings;
  answers: { token: string; path: string; body: unknown }[];
  rows: Rows;
}

export const dataFolderIn = (folder: string): string => join(folder, 'data');

export const settingsIn = (folder: string): NodeJS.ProcessEnv => ({
  PATH: process.env.PATH,
  FFMPEG_PATH: process.env.FFMPEG_PATH,
  STEMHOUSE_MODEL_DIR: join(folder, 'models'),
  STEMHOUSE_CACHE_DIR: join(folder, 'cache'),
  STEMHOUSE_THREADS: '1',
  PROBE_WAIT_SECONDS: '90',
  WORKER_BACKGROUND_NICE: '0',
  WEBHOOK_RETRY_SECONDS: '86400',
});

export async function packRecording(folder: string, recording: Recording, archive: string): Promise<void> {
  await writeFile(join(folder, 'recording.json'), JSON.stringify(recording, null, 1));
  const contents = ['--exclude=data/postgres', '--exclude=data/logs', 'data', 'models', 'recording.json'];
  execFileSync('tar', ['-czf', archive, '-C', folder, ...contents]);
}

/** Leaves the folder as the release left it, but with its webhooks pointing at `receiverUrl`. */
export async function unpackRecording(
  archive: string,
  folder: string,
  receiverUrl: string,
): Promise<Recording & { ageMs: number }> {
  execFileSync('tar', ['-xzf', archive, '--no-same-owner', '-C', folder]);
  const text = await readFile(join(folder, 'recording.json'), 'utf8');
  const recording = JSON.parse(text.replaceAll((JSON.parse(text) as Recording).receiverUrl, receiverUrl)) as Recording;
  const ageMs = Date.now() - recording.recordedAt;
  await restoreDatabase(dataFolderIn(folder), recording.rows, ageMs);
  return { ...recording, ageMs };
}
