// The two restores of docs/operations.md, on the local stack: everything to a new place, and the database alone to an
// earlier time than the bucket, which is what a point-in-time restore on AWS gives.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { startLocalService, startPostgres } from '#local';
import { Database } from '#platform';
import type { ApiUser } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { writeTinyModel } from '#testing/tiny-model';
import { assertSeparated, passed, scratchFolder, separateThrough, userAt } from './support.ts';

using scratch = scratchFolder();
const inScratch = (...parts: string[]): string => join(scratch.path, ...parts);
const copy = (from: string, to: string): void => void execFileSync('cp', ['-a', from, to]);

const environment = {
  PATH: process.env.PATH,
  STEMHOUSE_MODEL_DIR: await writeTinyModel(inScratch('models')),
  STEMHOUSE_CACHE_DIR: inScratch('cache'),
};
const song = await writeSong(inScratch('song.wav'));
const longSong = await writeSong(inScratch('long.wav'), { seconds: 120 });

async function serving<Result>(folder: string, work: (user: ApiUser) => Promise<Result>): Promise<Result> {
  const service = await startLocalService({
    dataDirectory: inScratch(folder),
    port: 0,
    environment,
    onNotice: console.warn,
  });
  try {
    return await work(await userAt(service.url, service.apiKey));
  } finally {
    await service.stop();
  }
}

async function unfinishedJobsIn(folder: string): Promise<number> {
  const postgres = await startPostgres({ directory: inScratch(folder, 'postgres') });
  const database = new Database({ DATABASE_URL: postgres.url });
  const count = await database.client.separationJob.count({ where: { status: { not: 'completed' } } });
  await database.close();
  await postgres.stop();
  return count;
}

const before = await serving('live', async (user) => {
  const finished = await separateThrough(user, song);
  const { job_id: unfinished } = await user.startJob(await user.upload(longSong));
  return { finished, unfinished, ledger: await user.ledger() };
});
copy(inScratch('live'), inScratch('backup'));
assert.equal(await unfinishedJobsIn('backup'), 1, 'The backup was meant to catch a job unfinished.');

async function assertAsAtBackup(user: ApiUser): Promise<void> {
  await assertSeparated(user, before.finished, song);
  await assertSeparated(user, before.unfinished, longSong);
  assert.deepEqual(await user.ledger(), before.ledger);
}

const later = await serving('live', async (user) => {
  await assertAsAtBackup(user);
  return separateThrough(user, song);
});

await rm(inScratch('live', 'postgres'), { recursive: true });
copy(inScratch('backup', 'postgres'), inScratch('live', 'postgres'));
await serving('live', async (user) => {
  await assertAsAtBackup(user);
  assert.equal((await user.get(`/v1/jobs/${later}`)).status, 404);
  await separateThrough(user, song);
});
passed(
  'the database alone, under a newer bucket: a later job is gone with its charge, and an unfinished one runs again free',
);

await serving('backup', async (user) => {
  await assertAsAtBackup(user);
  await separateThrough(user, song);
});
passed('everything, in a new folder: keys, stems and ledger are as they were, and the unfinished job completes');
