import type { Database } from '#platform';

export const USER_COUNT = 2_000;
export const ASSETS_PER_USER = 25;
export const JOBS_PER_ASSET = 2;

export const keyOf = (userId: string): string => `sk_test_${userId}`;

/** Fills every table that the routes read, in SQL: 100,000 real jobs would take days. Postgres 18 makes the ids. */
export async function seed({ client }: Database): Promise<void> {
  const statements = [
    `INSERT INTO users (id, issuer, subject, plan) SELECT uuidv7(), 'bench', n, 'paid' FROM generate_series(1, ${USER_COUNT}) n`,
    `INSERT INTO credit_accounts (user_id) SELECT id FROM users`,
    `INSERT INTO api_keys (id, user_id, name, hash, hint)
     SELECT uuidv7(), id, 'Bench', encode(sha256(('${keyOf('')}' || id)::bytea), 'hex'), '' FROM users`,
    `INSERT INTO media_assets (id, user_id, filename, size_bytes, status, duration_seconds, sample_rate, channels, codec, expires_at)
     SELECT uuidv7(), id, 'Song number ' || n || '.mp3', 5000000, 'ready', 200, 44100, 2, 'mp3', now() + '30 days'
     FROM generate_series(1, ${ASSETS_PER_USER}) n, users ORDER BY n`,
    `INSERT INTO separation_jobs (id, user_id, asset_id, status, progress, options, credits, model, provider, gain, started_at, finished_at, expires_at)
     SELECT uuidv7(), user_id, id, 'completed', 100, '{"stems":4,"format":"wav","quality":"balanced"}', 4, 'htdemucs', 'cpu', 1,
            now(), now(), now() + '14 days'
     FROM generate_series(1, ${JOBS_PER_ASSET}) n, media_assets ORDER BY n`,
    `INSERT INTO output_tracks (job_id, name, position, object_key, size_bytes)
     SELECT id, name, position, 'outputs/' || id || '/attempt-1/' || name || '.wav', 35000000
     FROM separation_jobs, unnest('{drums,bass,other,vocals}'::text[]) WITH ORDINALITY AS stems (name, position)`,
    `INSERT INTO tasks (id, kind, queue, user_id, state, turn, attempt, request_id)
     SELECT id, 'separation', 'separation', user_id, 'done', 1, 1, 'bench' FROM separation_jobs`,
    `INSERT INTO ledger_entries (user_id, kind, amount, balance_after, cause, description)
     SELECT id, 'grant', 100000, 100000, id, 'Bench' FROM users`,
    `INSERT INTO ledger_entries (user_id, kind, amount, balance_after, cause, description, job_id)
     SELECT user_id, 'job_debit', -4, 100000 - 4 * row_number() OVER (PARTITION BY user_id ORDER BY id), id, 'Bench', id
     FROM separation_jobs ORDER BY id`,
    'VACUUM ANALYZE',
    'CHECKPOINT',
  ];
  for (const statement of statements) await client.$executeRawUnsafe(statement);
}
