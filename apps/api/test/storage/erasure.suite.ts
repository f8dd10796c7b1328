import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { deleteExport, withAccountLock } from '#platform';
import { refusal } from '#testing/api-user';
import { runFfmpeg } from '#testing/audio-fixtures';
import { eventually } from '#testing/eventually';
import { startLoopbackServer } from '#testing/loopback-server';
import { tablesHolding } from '#testing/tables-holding';
import { repositoryRoot } from '#testing/test-data';
import { formOf } from '../one-call/separate.suite.ts';
import { make, sendToLink, STEMSPLIT } from './service.ts';

const HOLDERS = [
  'export_tracks',
  'exports',
  'media_assets',
  'sample_packs',
  'separation_jobs',
  'stemsplit_orders',
  'task_attempts',
  'upload_tickets',
  'uploads',
  'webhook_attempts',
  'webhook_deliveries',
];

export function describeErasure(service) {
  let deployment, database, receiver;

  beforeAll(async () => {
    ({ deployment } = service);
    ({ database } = deployment);
    receiver = await startLoopbackServer(({ path, body, response }) => response.end(path + body));
  });
  afterAll(() => receiver?.stop());

  async function sql(text) {
    const client = new pg.Client(deployment.environment.DATABASE_URL);
    await client.connect();
    await client.query(text).finally(() => client.end());
  }

  /** A user with two files, who has put a mark wherever a user can. */
  async function markedLibrary() {
    const mark = `mark${randomBytes(6).toString('hex')}`;
    const user = await deployment.createUser();
    const key = (name) => ({ 'idempotency-key': `${mark}-${name}` });
    const path = deployment.path(`${mark}.mka`);
    const tags = ['-metadata', `title=${mark}`, '-metadata', `artist=${mark}`, '-metadata:s:a', `title=${mark}`];
    await runFfmpeg(['-i', deployment.path('beat.wav'), ...tags, '-c:a', 'flac', path]);
    const audio = await readFile(path);
    await user.post('/v1/webhooks', { url: `${receiver.url}/all` });

    const announced = { filename: `${mark}.mka`, size_bytes: audio.length, content_type: `audio/${mark}` };
    const [kept, aborted] = await Promise.all([1, 2].map(() => user.post('/v1/uploads/initialize', announced)));
    await user.delete(`/v1/uploads/${aborted.body.upload_id}`);
    const { asset_id } = await user.client.upload(new Blob([audio]), { resumeId: kept.body.upload_id });
    const order = { asset_id, config: { output_names: { drums: mark } }, webhook_url: `${receiver.url}/${mark}` };
    const { job_id } = (await user.post('/v1/jobs', order, key('job'))).body;
    const { uploadKey } = await sendToLink(user, audio, `${mark}.mka`);
    const theirs = { uploadKey, quality: 'FAST', metadata: { mark }, callbackUrl: `${receiver.url}/${mark}` };
    const second = await user.client.watchJob((await user.post(`${STEMSPLIT}/jobs`, theirs)).body.id);
    await user.client.watchJob(job_id);
    const tracks = [{ asset_id, details: { genre: mark } }];
    const options = { format: 'wav', index: 'csv' };
    const [{ export_id }] = await Promise.all([
      make(user, '/v1/exports', { tracks, options }, key('export')),
      make(user, '/v1/sample-packs', { job_id }, key('pack')),
      make(user, `/v1/jobs/${job_id}/mixes`, { gains: { drums: 1 } }),
    ]);
    const where = { userId: user.id };
    await eventually(async () =>
      expect(await database.client.webhookDelivery.count({ where: { ...where, status: 'succeeded' } })).toBe(4),
    );

    // What only a fault or a text-queried model would have written.
    const own = `WHERE user_id = '${user.id}'`;
    await sql(`
      UPDATE media_assets SET warnings = '{${mark}}', error_message = '${mark}' ${own};
      UPDATE separation_jobs SET warnings = '{${mark}}', error_message = '${mark}',
        options = options || '{"description": "${mark}"}', plan = plan || '{"query": "${mark}"}' ${own};
      UPDATE sample_packs SET error_message = '${mark}', summary = summary || '{"warnings": ["${mark}"]}' ${own};
      UPDATE exports SET error_message = '${mark}', existing_index = '${mark}' ${own};
      UPDATE task_attempts SET error_detail = '${mark}' WHERE task_id IN (SELECT id FROM tasks ${own})`);
    expect(await tablesHolding(database, mark)).toEqual(expect.arrayContaining(HOLDERS));
    return { mark, user, assetIds: [asset_id, second.asset_id], exportId: export_id };
  }

  it("leaves none of its text in any table, still tells a waiting webhook, and spares the user's other files", async () => {
    const { mark, user, assetIds } = await markedLibrary();
    const spared = await user.client.upload(new Blob([service.song]), { filename: 'spared.wav' });
    const { job_id } = await service.whileQueued(async () => {
      const order = { asset_id: assetIds[0], description: 'the drums', webhook_url: `${receiver.url}/${mark}/last` };
      const { body } = await user.post('/v1/jobs', order);
      for (const id of assetIds) expect((await user.delete(`/v1/me/library/${id}`)).status).toBe(204);
      return body;
    });

    await eventually(async () => expect(await tablesHolding(database, mark)).toEqual([]));
    const told = receiver.received.find(({ path }) => path.endsWith('/last'));
    expect(JSON.parse(told.body)).toMatchObject({
      job_id,
      status: 'cancelled',
      filename: 'deleted',
      description: null,
    });
    expect((await user.get('/v1/me/library')).body.items).toMatchObject([{ ...spared, filename: 'spared.wav' }]);
    expect((await user.ledger()).map(({ amount }) => amount)).toEqual([100, -1, -1, -1, 1]);
  });

  it('is made up for by the migration, where the first release did the deleting', async () => {
    const { mark, user, assetIds, exportId } = await markedLibrary();
    await user.client.upload(new Blob([service.song]), { filename: 'bystander.wav' });
    // That release set the date and deleted the exports, and kept no titles of tracks.
    const deleted = { deletedAt: new Date(), audioTracks: [] };
    await database.client.mediaAsset.updateMany({ where: { id: { in: assetIds } }, data: deleted });
    await withAccountLock(database, user.id, (transaction) => deleteExport(transaction, exportId));
    await sql(`UPDATE task_attempts SET error_detail = '${mark}' WHERE task_id = '${exportId}';
               UPDATE uploads SET filename = '${mark}' WHERE status = 'aborted'`);

    const migration = await readFile(join(repositoryRoot, 'prisma/migrations/0014_storage/migration.sql'), 'utf8');
    await sql(migration.replace(/^ALTER TABLE[^;]*;/m, ''));
    expect(await tablesHolding(database, mark)).toEqual([]);
    expect(await tablesHolding(database, 'bystander.wav')).toEqual(['media_assets', 'uploads']);
  });

  it('does not let a late repeat of its request pay again', async () => {
    const user = await deployment.createUser();
    const send = () => user.post('/v1/separate', formOf({ audio: service.song }), { 'idempotency-key': 'Take 7.wav' });
    const job = await user.client.watchJob((await send()).body.job_id);
    await user.delete(`/v1/me/library/${job.asset_id}`);
    expect(await tablesHolding(database, 'Take 7')).toEqual([]);
    expect([...refusal(await send()), await user.balance()]).toEqual([404, 'not_found', 99]);
  });
}
