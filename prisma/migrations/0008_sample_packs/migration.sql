ALTER TYPE "task_kind" ADD VALUE 'pack_analysis';
ALTER TYPE "task_kind" ADD VALUE 'pack_export';

CREATE TYPE "pack_source" AS ENUM ('job', 'separation', 'file');

CREATE TABLE "sample_packs" (
    "id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "asset_id" UUID NOT NULL,
    "job_id" UUID,
    "source" "pack_source" NOT NULL,
    "idempotency_key" TEXT,
    "request_hash" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'queued',
    "task_id" UUID,
    "stage" TEXT,
    "progress" INTEGER NOT NULL DEFAULT 0,
    "preview" JSONB,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "audio" JSONB,
    "summary" JSONB,
    "timings" JSONB,
    "dropped_edits" INTEGER NOT NULL DEFAULT 0,
    "error_code" TEXT,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3),
    "purged_at" TIMESTAMPTZ(3),
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "sample_packs_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "pack_analyses" (
    "pack_id" UUID NOT NULL,
    "result" JSONB NOT NULL,

    CONSTRAINT "pack_analyses_pkey" PRIMARY KEY ("pack_id")
);

CREATE TABLE "pack_edits" (
    "pack_id" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "entry" JSONB NOT NULL,

    CONSTRAINT "pack_edits_pkey" PRIMARY KEY ("pack_id","revision")
);

CREATE TABLE "pack_exports" (
    "id" UUID NOT NULL,
    "pack_id" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "options" JSONB NOT NULL,
    "snapshot" JSONB,
    "fingerprint" TEXT NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'queued',
    "progress" INTEGER NOT NULL DEFAULT 0,
    "files" JSONB,
    "error_code" TEXT,
    "error_message" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "pack_exports_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "sample_packs_task_id_key" ON "sample_packs"("task_id");
CREATE INDEX "sample_packs_user_id_id_idx" ON "sample_packs"("user_id", "id");
CREATE INDEX "sample_packs_asset_id_idx" ON "sample_packs"("asset_id");
CREATE INDEX "sample_packs_job_id_idx" ON "sample_packs"("job_id");
CREATE INDEX "sample_packs_purged_at_expires_at_idx" ON "sample_packs"("purged_at", "expires_at");
CREATE UNIQUE INDEX "sample_packs_user_id_idempotency_key_key" ON "sample_packs"("user_id", "idempotency_key");
CREATE INDEX "pack_exports_pack_id_idx" ON "pack_exports"("pack_id");

ALTER TABLE "sample_packs" ADD CONSTRAINT "sample_packs_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "sample_packs" ADD CONSTRAINT "sample_packs_asset_id_fkey" FOREIGN KEY ("asset_id") REFERENCES "media_assets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "sample_packs" ADD CONSTRAINT "sample_packs_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "separation_jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "pack_analyses" ADD CONSTRAINT "pack_analyses_pack_id_fkey" FOREIGN KEY ("pack_id") REFERENCES "sample_packs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "pack_edits" ADD CONSTRAINT "pack_edits_pack_id_fkey" FOREIGN KEY ("pack_id") REFERENCES "sample_packs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "pack_exports" ADD CONSTRAINT "pack_exports_pack_id_fkey" FOREIGN KEY ("pack_id") REFERENCES "sample_packs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER live_owner BEFORE INSERT ON sample_packs FOR EACH ROW EXECUTE FUNCTION refuse_deleted_owner();
