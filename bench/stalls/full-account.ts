import type { DrumAnalysis, DrumEdit } from '#domain';
import type { ApiUser } from '#testing/api-user';
import type { Deployment } from '#testing/deployment';
import { denseAnalysis, draws, piledHits, repeat, rerankings } from '#testing/edit-logs';

/** Three bytes each in UTF-8. */
export const wide = (length: number): string => '歌'.repeat(length);

export const LONGEST_CONFIG = {
  stems: 4,
  format: 'wav',
  quality: 'fast',
  output_names: Object.fromEntries(['drums', 'bass', 'other', 'vocals'].map((stem) => [stem, stem + wide(249)])),
};
export const LONGEST_DETAILS = { disc: wide(255), track: 9999, artist: wide(255), title: wide(255), genre: wide(255) };
export const MOST_METADATA = { list: Array<object>(5400).fill({}) };

export interface FullAccount {
  user: ApiUser;
  assetId: string;
  jobId: string;
  exportId: string;
  deliveryId: string;
  webhookId: string;
  purchaseId: string;
  /** Each is at the revision that follows its edits. */
  packs: Record<'piled' | 'reranked' | 'largest', { id: string; revision: number }>;
}

const PAGE = 100;
const AUDIO = { objectKey: 'audio', sizeBytes: 1, channels: 2, sampleFormat: 's16', dataOffsetBytes: 44 };
const PEAKS = { objectKey: 'peaks', sizeBytes: 1, framesPerPair: 256, fullScale: 1 };

const json = (value: unknown): string => `'${JSON.stringify(value)}'`;

/** A page or more of everything, each row as large as its limits allow. `likeJobId` lends the jobs a real plan. */
function rowsOf(userId: string, likeJobId: string, receiverUrl: string): string[] {
  const [user, later, page] = [`'${userId}'::uuid`, `now() + '9 days'`, `generate_series(1, ${PAGE}) n`];
  const warnings = `array_fill(repeat('w', 200), '{3}')`;
  const url = `'${receiverUrl}/' || repeat('u', 4060)`;
  const jobs = `separation_jobs job WHERE user_id = ${user}`;
  const audioTrack = { number: 1, title: wide(80), language: wide(80), codec: 'aac', channels: 2, sample_rate: 48_000 };
  return [
    `INSERT INTO media_assets (id, user_id, filename, size_bytes, status, duration_seconds, sample_rate, channels, codec,
                               details, warnings, audio_tracks, expires_at)
     SELECT uuidv7(), ${user}, repeat('1', 512) || '${wide(508)}.wav', 9, 'ready', 3, 44100, 2, 'mp3',
            ${json(LONGEST_DETAILS)}, ${warnings}, ${json(Array(32).fill(audioTrack))}, ${later} FROM ${page}`,
    `INSERT INTO separation_jobs (id, user_id, asset_id, status, options, plan, credits, warnings, archive_key,
                                  archive_size_bytes, webhook_url, webhook_dialect, started_at, finished_at, expires_at)
     SELECT uuidv7(), ${user}, id, 'completed', ${json(LONGEST_CONFIG)},
            (SELECT plan FROM separation_jobs WHERE id = '${likeJobId}'), 1, ${warnings}, 'zip', 9, ${url}, 'stemhouse',
            now() - n * interval '18 days', now() - n * interval '17 days', ${later}
     FROM generate_series(1, 20) n, media_assets WHERE user_id = ${user}`,
    `INSERT INTO output_tracks (job_id, name, position, object_key, size_bytes)
     SELECT id, name, place, name, 9 FROM unnest('{drums,bass,other,vocals}'::text[]) WITH ORDINALITY s (name, place), ${jobs}`,
    `INSERT INTO preview_tracks (job_id, name, position, object_key, size_bytes, peaks)
     SELECT id, name, place, name, 9, repeat('p', 2000)::bytea
     FROM unnest('{drums,bass,other,vocals,original}'::text[]) WITH ORDINALITY s (name, place), ${jobs} ORDER BY id DESC LIMIT 5`,
    `INSERT INTO stemsplit_orders (job_id, user_id, request_hash, metadata)
     SELECT id, ${user}, id, ${json(MOST_METADATA)} FROM ${jobs} ORDER BY id DESC LIMIT ${PAGE}`,
    `INSERT INTO ledger_entries (user_id, kind, amount, balance_after, cause, description, job_id)
     SELECT ${user}, 'job_debit', -1, balance - row_number() OVER (ORDER BY id), id, 'Separation', id
     FROM (SELECT balance FROM credit_accounts WHERE user_id = ${user}) account, ${jobs} ORDER BY id`,
    `INSERT INTO exports (id, user_id, status, is_separating, options, request_id, object_key, size_bytes, expires_at)
     SELECT uuidv7(), ${user}, 'completed', false, '{"format":"mp3g"}', 'bench', 'zip', 9, ${later} FROM ${page}`,
    `INSERT INTO export_tracks (export_id, position, status, asset_id, source_name, name, index_number, is_listed, details, warnings)
     SELECT exports.id, n, 'exported', asset.id, filename, repeat('${wide(73)}/', 9), n, false, details, warnings
     FROM exports, generate_series(1, 200) n, (SELECT * FROM media_assets WHERE user_id = ${user} ORDER BY id LIMIT 1) asset
     WHERE exports.user_id = ${user}`,
    `INSERT INTO sample_packs (id, user_id, asset_id, source, request_hash, settings, status, revision, audio, expires_at)
     SELECT uuidv7(), ${user}, id, 'file', id, ${json(denseAnalysis(0, 0).settings)}, 'completed', 1,
            ${json({ sampleRate: 44_100, frames: 1, drums: AUDIO, song: AUDIO, stemGain: 1, peaks: PEAKS })}, ${later}
     FROM media_assets WHERE user_id = ${user}`,
    `INSERT INTO webhook_deliveries (id, user_id, event_id, event, url, dialect, receiver, status)
     SELECT uuidv7(), ${user}, uuidv7(), 'job.completed', ${url}, 'stemhouse', 'bench', 'failed' FROM ${page}`,
    `INSERT INTO webhook_attempts (delivery_id, started_at, duration_ms, response_status, response_body, error)
     SELECT id, now(), 9, 500, repeat('b', 1024), 'The receiver answered 500.'
     FROM generate_series(1, 50), webhook_deliveries WHERE user_id = ${user}`,
    `INSERT INTO purchases (id, user_id, pack_id, pack_name, credits, amount_cents, currency, mode, status, stripe_session_id)
     SELECT uuidv7(), ${user}, 'starter', 'Starter', 40, 500, 'usd', 'local', 'paid', uuidv7() FROM ${page}`,
    `INSERT INTO payment_movements (kind, stripe_id, purchase_id, amount_cents)
     SELECT 'payment', id, id, 500 FROM purchases WHERE user_id = ${user}`,
    `INSERT INTO audit_events (id, actor_id, customer_id, action, reason, details, request_id)
     SELECT uuidv7(), ${user}, ${user}, 'credits.grant', '${wide(500)}', '{}', 'bench' FROM ${page}`,
    `INSERT INTO users (id, issuer, subject, email, name) SELECT uuidv7(), 'bench', uuidv7(), n || '@example.com', '${wide(200)}' FROM ${page}`,
    'ANALYZE',
  ];
}

/** In SQL, since this much would take a customer months. No object is stored, and no route reads one. */
export async function fillAccount(
  deployment: Deployment,
  likeJobId: string,
  receiverUrl: string,
): Promise<FullAccount> {
  const { client } = deployment.database;
  const user = await deployment.createUser({ credits: 100_000 });
  for (const statement of rowsOf(user.id, likeJobId, receiverUrl)) await client.$executeRawUnsafe(statement);
  const own = { where: { userId: user.id }, select: { id: true } } as const;
  const newest = { ...own, orderBy: { id: 'desc' } } as const;

  const unused = await client.samplePack.findMany({ ...own, orderBy: { assetId: 'desc' } });
  async function analysed(analysis: DrumAnalysis, edits: DrumEdit[]): Promise<{ id: string; revision: number }> {
    const [{ id }, revision] = [unused.pop()!, 1 + edits.length];
    // As many as a quick analysis shows while it runs.
    const hits = analysis.hits.slice(0, 10_000).map(({ time, label, velocity }) => ({ time, label, velocity }));
    await deployment.database.read`
      WITH result AS (INSERT INTO pack_analyses VALUES (${id}::uuid, ${JSON.stringify(analysis)}::jsonb)), log AS (
        INSERT INTO pack_edits SELECT ${id}::uuid, 1 + place, entry
        FROM jsonb_array_elements(${JSON.stringify(edits)}::jsonb) WITH ORDINALITY edits (entry, place))
      UPDATE sample_packs SET revision = ${revision}, preview = ${JSON.stringify({ heard_seconds: 648, sample_count: 12, hits })}::jsonb
      WHERE id = ${id}::uuid`;
    return { id, revision };
  }
  // Twenty minutes with three classes on every onset that can be told from the last, and all but a full log.
  const largest = denseAnalysis(1200, 33);
  const hits = largest.hits.slice(-90_000).map(({ id }) => id);
  const packs = {
    largest: await analysed(
      largest,
      repeat(21, (round) => [{ type: 'accept', hits, value: round % 2 === 1 }]),
    ),
    piled: await analysed(denseAnalysis(3, 4), [...piledHits(960, 90), ...draws(1000)]),
    reranked: await analysed(denseAnalysis(3, 4), [...piledHits(2500, 1), ...rerankings(750)]),
  };

  let webhookId = '';
  for (let count = 0; count < 10; count++) {
    const url = `${receiverUrl}/${'u'.repeat(4000)}`;
    webhookId = ((await user.post('/v1/webhooks', { url, description: wide(200) })).body as { id: string }).id;
  }
  for (let count = 1; count < 20; count++) await user.post('/v1/api-keys', { name: wide(100) });
  return {
    ...{ user, packs, webhookId },
    assetId: (await client.mediaAsset.findFirstOrThrow({ ...own, orderBy: { id: 'asc' } })).id,
    jobId: (await client.separationJob.findFirstOrThrow(newest)).id,
    exportId: (await client.export.findFirstOrThrow(newest)).id,
    deliveryId: (await client.webhookDelivery.findFirstOrThrow(newest)).id,
    purchaseId: (await client.purchase.findFirstOrThrow(newest)).id,
  };
}
