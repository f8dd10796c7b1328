-- Deleting a file used to keep its user's text. This erases it for the files that are deleted already.
CREATE TEMPORARY TABLE deleted_assets AS SELECT id FROM media_assets WHERE deleted_at IS NOT NULL;
CREATE TEMPORARY TABLE deleted_jobs AS SELECT id FROM separation_jobs WHERE asset_id IN (TABLE deleted_assets);

UPDATE uploads SET filename = 'deleted', content_type = NULL WHERE status = 'aborted' OR id IN (TABLE deleted_assets);

UPDATE media_assets SET filename = 'deleted', details = '{}', warnings = '{}', error_message = NULL
WHERE deleted_at IS NOT NULL;

UPDATE intakes SET fingerprint = NULL WHERE asset_id IN (TABLE deleted_assets);

UPDATE upload_tickets SET filename = 'deleted' WHERE asset_id IN (TABLE deleted_assets);

UPDATE separation_jobs
SET options = options - 'output_names' - 'description', plan = plan - 'query', warnings = '{}',
    error_message = NULL, webhook_url = NULL, webhook_dialect = NULL,
    idempotency_key = 'erased:' || encode(sha256(convert_to(idempotency_key, 'UTF8')), 'hex') || ':' || id
WHERE id IN (TABLE deleted_jobs);

UPDATE stemsplit_orders SET metadata = NULL WHERE job_id IN (TABLE deleted_jobs);

UPDATE sample_packs SET idempotency_key = NULL, error_message = NULL, summary = summary || '{"warnings": []}'
WHERE asset_id IN (TABLE deleted_assets);

-- A deleted export no longer says which files it held.
UPDATE exports SET idempotency_key = NULL WHERE deleted_at IS NOT NULL;

UPDATE task_attempts SET error_detail = NULL FROM tasks
WHERE tasks.id = task_id AND error_detail IS NOT NULL
  AND COALESCE(split_part(storage_prefix, '/', 2), tasks.id::text) IN (
    SELECT id::text FROM (
      TABLE deleted_assets
      UNION ALL TABLE deleted_jobs
      UNION ALL SELECT id FROM sample_packs WHERE asset_id IN (TABLE deleted_assets)
      UNION ALL SELECT id FROM exports WHERE deleted_at IS NOT NULL
    ) AS owners
  );

DELETE FROM webhook_deliveries WHERE endpoint_id IS NULL AND status <> 'pending' AND job_id IN (TABLE deleted_jobs);

UPDATE webhook_attempts SET response_body = NULL
WHERE delivery_id IN (SELECT id FROM webhook_deliveries WHERE job_id IN (TABLE deleted_jobs));

DROP TABLE deleted_assets, deleted_jobs;

-- Last, so that its lock is held briefly.
ALTER TABLE "upload_tickets" ADD COLUMN "link_hash" TEXT, ADD COLUMN "size_bytes" BIGINT NOT NULL DEFAULT 0;
