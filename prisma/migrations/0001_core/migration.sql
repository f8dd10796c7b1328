CREATE TYPE "plan" AS ENUM ('free', 'paid');

CREATE TYPE "ledger_kind" AS ENUM ('signup', 'grant', 'purchase', 'job_debit', 'job_refund', 'clawback', 'clawback_reversal');

CREATE TYPE "upload_status" AS ENUM ('open', 'completed', 'aborted');

CREATE TYPE "asset_status" AS ENUM ('probing', 'ready', 'rejected');

CREATE TYPE "job_status" AS ENUM ('queued', 'processing', 'completed', 'failed', 'cancelled');

CREATE TYPE "queue_name" AS ENUM ('separation', 'media');

CREATE TYPE "task_kind" AS ENUM ('separation', 'probe', 'mix');

CREATE TYPE "task_state" AS ENUM ('waiting', 'leased', 'done');

CREATE TYPE "attempt_outcome" AS ENUM ('completed', 'failed', 'cancelled', 'handed_back', 'lease_expired');

CREATE TYPE "outbox_topic" AS ENUM ('wake', 'purge');

CREATE TABLE "users" (
    "id" UUID NOT NULL,
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "email" TEXT,
    "email_verified" BOOLEAN NOT NULL DEFAULT false,
    "name" TEXT,
    "plan" "plan" NOT NULL DEFAULT 'free',
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "api_keys" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "hint" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "last_used_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "credit_accounts" (
    "user_id" UUID NOT NULL,
    "balance" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "credit_accounts_pkey" PRIMARY KEY ("user_id")
);

CREATE TABLE "ledger_entries" (
    "id" BIGSERIAL NOT NULL,
    "user_id" UUID NOT NULL,
    "kind" "ledger_kind" NOT NULL,
    "amount" INTEGER NOT NULL,
    "balance_after" INTEGER NOT NULL,
    "cause" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "job_id" UUID,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ledger_entries_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "audit_events" (
    "id" UUID NOT NULL,
    "actor_id" UUID NOT NULL,
    "action" TEXT NOT NULL,
    "target_id" TEXT,
    "reason" TEXT,
    "details" JSONB NOT NULL,
    "cause" TEXT,
    "request_id" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "audit_events_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "uploads" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "filename" TEXT NOT NULL,
    "content_type" TEXT,
    "size_bytes" BIGINT NOT NULL,
    "part_size_bytes" INTEGER NOT NULL,
    "storage_upload_id" TEXT NOT NULL,
    "status" "upload_status" NOT NULL DEFAULT 'open',
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "uploads_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "media_assets" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "filename" TEXT NOT NULL,
    "size_bytes" BIGINT NOT NULL,
    "status" "asset_status" NOT NULL DEFAULT 'probing',
    "duration_seconds" DOUBLE PRECISION,
    "sample_rate" INTEGER,
    "channels" INTEGER,
    "codec" TEXT,
    "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "error_code" TEXT,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "purged_at" TIMESTAMPTZ(3),
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "media_assets_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "separation_jobs" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "asset_id" UUID NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'queued',
    "progress" INTEGER NOT NULL DEFAULT 0,
    "options" JSONB NOT NULL,
    "credits" INTEGER NOT NULL,
    "refunded" BOOLEAN NOT NULL DEFAULT false,
    "idempotency_key" TEXT,
    "retry_of_id" UUID,
    "error_code" TEXT,
    "error_message" TEXT,
    "model" TEXT,
    "provider" TEXT,
    "gain" DOUBLE PRECISION,
    "bpm" DOUBLE PRECISION,
    "musical_key" TEXT,
    "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "archive_key" TEXT,
    "archive_size_bytes" BIGINT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "started_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),
    "expires_at" TIMESTAMPTZ(3),
    "purged_at" TIMESTAMPTZ(3),

    CONSTRAINT "separation_jobs_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "output_tracks" (
    "job_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "object_key" TEXT NOT NULL,
    "size_bytes" BIGINT NOT NULL,

    CONSTRAINT "output_tracks_pkey" PRIMARY KEY ("job_id","name")
);

CREATE TABLE "preview_tracks" (
    "job_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "object_key" TEXT NOT NULL,
    "size_bytes" BIGINT NOT NULL,
    "peaks" BYTEA NOT NULL,

    CONSTRAINT "preview_tracks_pkey" PRIMARY KEY ("job_id","name")
);

CREATE TABLE "mixes" (
    "id" UUID NOT NULL,
    "job_id" UUID NOT NULL,
    "gains" JSONB NOT NULL,
    "format" TEXT NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'queued',
    "object_key" TEXT,
    "size_bytes" BIGINT,
    "error_code" TEXT,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "mixes_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "usage_logs" (
    "job_id" UUID NOT NULL,
    "attempt" INTEGER NOT NULL,
    "model" TEXT,
    "provider" TEXT NOT NULL,
    "compute_seconds" DOUBLE PRECISION NOT NULL,
    "audio_seconds" DOUBLE PRECISION NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "usage_logs_pkey" PRIMARY KEY ("job_id","attempt")
);

CREATE TABLE "tasks" (
    "id" UUID NOT NULL,
    "kind" "task_kind" NOT NULL,
    "queue" "queue_name" NOT NULL,
    "user_id" UUID NOT NULL,
    "state" "task_state" NOT NULL DEFAULT 'waiting',
    "turn" INTEGER NOT NULL,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "storage_prefix" TEXT,
    "request_id" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "available_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "woken_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "lease_expires_at" TIMESTAMPTZ(3),

    CONSTRAINT "tasks_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "task_attempts" (
    "task_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "worker_id" TEXT NOT NULL,
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "ended_at" TIMESTAMPTZ(3),
    "outcome" "attempt_outcome",
    "error_code" TEXT,
    "error_detail" TEXT,

    CONSTRAINT "task_attempts_pkey" PRIMARY KEY ("task_id","number")
);

CREATE TABLE "workers" (
    "id" TEXT NOT NULL,
    "queues" "queue_name"[],
    "provider" TEXT,
    "models" TEXT[],
    "started_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "seen_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "workers_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "outbox" (
    "id" BIGSERIAL NOT NULL,
    "topic" "outbox_topic" NOT NULL,
    "payload" JSONB NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "available_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "outbox_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "users_issuer_subject_key" ON "users"("issuer", "subject");

CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

CREATE INDEX "api_keys_user_id_idx" ON "api_keys"("user_id");

CREATE UNIQUE INDEX "ledger_entries_cause_key" ON "ledger_entries"("cause");

CREATE INDEX "ledger_entries_user_id_id_idx" ON "ledger_entries"("user_id", "id");

CREATE INDEX "ledger_entries_job_id_idx" ON "ledger_entries"("job_id");

CREATE UNIQUE INDEX "audit_events_cause_key" ON "audit_events"("cause");

CREATE INDEX "audit_events_target_id_id_idx" ON "audit_events"("target_id", "id");

CREATE INDEX "audit_events_action_id_idx" ON "audit_events"("action", "id");

CREATE INDEX "uploads_user_id_status_idx" ON "uploads"("user_id", "status");

CREATE INDEX "uploads_status_expires_at_idx" ON "uploads"("status", "expires_at");

CREATE INDEX "media_assets_user_id_id_idx" ON "media_assets"("user_id", "id");

CREATE INDEX "media_assets_purged_at_expires_at_idx" ON "media_assets"("purged_at", "expires_at");

CREATE INDEX "separation_jobs_user_id_id_idx" ON "separation_jobs"("user_id", "id");

CREATE INDEX "separation_jobs_user_id_status_idx" ON "separation_jobs"("user_id", "status");

CREATE INDEX "separation_jobs_asset_id_id_idx" ON "separation_jobs"("asset_id", "id");

CREATE INDEX "separation_jobs_status_id_idx" ON "separation_jobs"("status", "id");

CREATE INDEX "separation_jobs_finished_at_idx" ON "separation_jobs"("finished_at");

CREATE INDEX "separation_jobs_purged_at_expires_at_idx" ON "separation_jobs"("purged_at", "expires_at");

CREATE UNIQUE INDEX "separation_jobs_user_id_idempotency_key_key" ON "separation_jobs"("user_id", "idempotency_key");

CREATE INDEX "mixes_job_id_idx" ON "mixes"("job_id");

CREATE INDEX "usage_logs_created_at_idx" ON "usage_logs"("created_at");

CREATE INDEX "tasks_state_queue_turn_id_idx" ON "tasks"("state", "queue", "turn", "id");

CREATE INDEX "tasks_user_id_state_idx" ON "tasks"("user_id", "state");

CREATE INDEX "outbox_topic_available_at_idx" ON "outbox"("topic", "available_at");

ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "credit_accounts" ADD CONSTRAINT "credit_accounts_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "ledger_entries" ADD CONSTRAINT "ledger_entries_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "credit_accounts"("user_id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "ledger_entries" ADD CONSTRAINT "ledger_entries_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "audit_events" ADD CONSTRAINT "audit_events_actor_id_fkey" FOREIGN KEY ("actor_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "uploads" ADD CONSTRAINT "uploads_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "media_assets" ADD CONSTRAINT "media_assets_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "separation_jobs" ADD CONSTRAINT "separation_jobs_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "separation_jobs" ADD CONSTRAINT "separation_jobs_asset_id_fkey" FOREIGN KEY ("asset_id") REFERENCES "media_assets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "separation_jobs" ADD CONSTRAINT "separation_jobs_retry_of_id_fkey" FOREIGN KEY ("retry_of_id") REFERENCES "separation_jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "output_tracks" ADD CONSTRAINT "output_tracks_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "preview_tracks" ADD CONSTRAINT "preview_tracks_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "mixes" ADD CONSTRAINT "mixes_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "usage_logs" ADD CONSTRAINT "usage_logs_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "task_attempts" ADD CONSTRAINT "task_attempts_task_id_fkey" FOREIGN KEY ("task_id") REFERENCES "tasks"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
