import { type Database, Prisma } from '#platform';

/** A table with `id` and `user_id`. Columns are named one by one, so that a new secret never joins them unseen. */
interface Section {
  table: string;
  columns: string;
  /** Rows in one query, where each can be large. */
  pageSize?: number;
}

const PAGE_SIZE = 200;
/** A pack's log can be 20 MB, which would hold the event loop if it came as one value. */
const PIECE_BYTES = 2 ** 20;

/** The rows of another table that belong to the section's row, `parent`, as one column. */
const nested = (name: string, columns: string, source: string): string =>
  `(SELECT coalesce(json_agg(child), '[]') FROM (SELECT ${columns} FROM ${source}) AS child) AS ${name}`;

const SECTIONS: Record<string, Section> = {
  ledger: { table: 'ledger_entries', columns: 'kind, amount, balance_after, description, job_id, created_at' },
  purchases: {
    table: 'purchases',
    columns: `status, pack_id, pack_name, credits, amount_cents, currency, mode, receipt_url, created_at,
      ${nested('movements', 'kind, amount_cents, created_at', 'payment_movements WHERE purchase_id = parent.id ORDER BY created_at')}`,
  },
  sessions: { table: 'sessions', columns: 'created_at, rotated_at AS refreshed_at, expires_at' },
  api_keys: { table: 'api_keys', columns: 'name, hint, spending_cap, created_at, last_used_at, revoked_at' },
  uploads: { table: 'uploads', columns: 'filename, content_type, size_bytes, status, created_at' },
  assets: {
    table: 'media_assets',
    columns: `filename, kind, status, size_bytes, duration_seconds, sample_rate, channels, codec, audio_tracks, details,
      warnings, error_code, error_message, created_at, expires_at, deleted_at`,
  },
  jobs: {
    table: 'separation_jobs',
    columns: `asset_id, status, options, credits, refunded, api_key_id, retry_of_id, idempotency_key, webhook_url, model,
      gain, bpm, musical_key AS key, warnings, error_code, error_message, created_at, finished_at, expires_at,
      (SELECT metadata FROM stemsplit_orders WHERE job_id = parent.id),
      ${nested('stems', 'name, size_bytes', 'output_tracks WHERE job_id = parent.id ORDER BY position')},
      ${nested('mixes', 'id, gains, format, status, created_at', 'mixes WHERE job_id = parent.id ORDER BY id')}`,
    pageSize: 50,
  },
  sample_packs: {
    table: 'sample_packs',
    columns: `asset_id, job_id, status, settings, summary, error_code, error_message, created_at, expires_at, deleted_at,
      ${nested('edits', 'revision, entry', 'pack_edits WHERE pack_id = parent.id ORDER BY revision')},
      ${nested('exports', 'id, revision, options, status, created_at', 'pack_exports WHERE pack_id = parent.id ORDER BY id')}`,
    pageSize: 1,
  },
  exports: {
    table: 'exports',
    columns: `status, options, size_bytes, error_code, error_message, created_at, finished_at, expires_at, deleted_at,
      ${nested(
        'tracks',
        'status, asset_id, job_id, stem, source_name, name, index_number, details, warnings, error_code, error_message',
        'export_tracks WHERE export_id = parent.id ORDER BY position',
      )}`,
    pageSize: 2,
  },
  webhooks: { table: 'webhook_endpoints', columns: 'url, description, events, created_at' },
  webhook_deliveries: {
    table: 'webhook_deliveries',
    columns: `event, job_id, endpoint_id, url, status, created_at,
      ${nested('attempts', 'started_at, duration_ms, response_status, error', 'webhook_attempts WHERE delivery_id = parent.id ORDER BY id')}`,
  },
};

/**
 * One JSON document, a page at a time. Postgres writes the JSON, and no connection is held between pages, so neither a
 * large account nor a slow reader holds anything up.
 */
export async function* accountData(database: Database, userId: string): AsyncGenerator<string | Buffer> {
  const [profile] = await database.client.$queryRaw<[{ json: string }]>`
    SELECT to_json(profile)::text AS json FROM (
      SELECT id, issuer, subject, email, email_verified, name, plan, balance, created_at, suspended_at
      FROM users JOIN credit_accounts ON user_id = id WHERE id = ${userId}::uuid) AS profile`;
  yield `{\n"exported_at": "${new Date().toISOString()}",\n"profile": ${profile.json}`;
  for (const [name, section] of Object.entries(SECTIONS)) {
    yield `,\n"${name}": [`;
    yield* rowsOf(database, userId, section);
    yield '\n]';
  }
  yield '\n}\n';
}

async function* rowsOf(database: Database, userId: string, section: Section): AsyncGenerator<string | Buffer> {
  const { table, columns, pageSize = PAGE_SIZE } = section;
  for (let after: string | undefined; ;) {
    const pieces = await database.read<{ count: number; last: string; bytes: Buffer }>`
      WITH page AS MATERIALIZED (
        SELECT count(*)::int AS count, (array_agg(entry.id::text ORDER BY entry.id DESC))[1] AS last,
               convert_to(string_agg(to_json(entry)::text, ',' || chr(10) ORDER BY entry.id), 'UTF8') AS json
        FROM (
          SELECT id, ${Prisma.raw(columns)} FROM ${Prisma.raw(table)} AS parent
          WHERE user_id = ${userId}::uuid ${after === undefined ? Prisma.empty : Prisma.sql`AND id > ${after}`}
          ORDER BY id LIMIT ${pageSize}) AS entry)
      SELECT count, last, substring(json FROM start FOR ${PIECE_BYTES}) AS bytes
      FROM page, generate_series(1, length(json), ${PIECE_BYTES}) AS start ORDER BY start`;
    const [page] = pieces;
    if (!page) return;
    yield after === undefined ? '\n' : ',\n';
    for (const { bytes } of pieces) yield bytes;
    if (page.count < pageSize) return;
    after = page.last;
  }
}
