import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { isFinished, type JobStatus } from '#domain';
import type { ApiUser } from '#testing/api-user';

interface Work {
  status: JobStatus;
  tracks?: { error: unknown }[];
}

async function assertCompletes(user: ApiUser, route: string, idField: string, request: object): Promise<void> {
  const started = (await user.post(route, request)).body as Partial<Record<string, string>>;
  const id = started[idField] ?? assert.fail(JSON.stringify(started));
  for (;;) {
    const work = (await user.get(`${route}/${id}`)).body as Work;
    if (isFinished(work.status)) {
      assert.ok(work.status === 'completed' && !work.tracks?.some(({ error }) => error), JSON.stringify(work));
      return;
    }
    await sleep(200);
  }
}

/** Each of these loads files that a plain job never opens, so only running them shows that an install is whole. */
export async function assertOtherWork(user: ApiUser, song: string, jobId: string): Promise<void> {
  const { asset_id } = await user.upload(song);
  await Promise.all([
    assertCompletes(user, '/v1/sample-packs', 'pack_id', { job_id: jobId }),
    assertCompletes(user, '/v1/exports', 'export_id', {
      tracks: [{ asset_id }],
      options: { format: 'mp4', key_semitones: 2 },
    }),
    assertCompletes(user, '/v1/jobs', 'job_id', { asset_id, description: 'remove the background noise' }),
  ]);
}
